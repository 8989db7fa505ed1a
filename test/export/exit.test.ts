import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import https from 'node:https';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { build } from 'esbuild';
import {
  QUIET,
  REGISTER,
  type World,
  runNode,
  script,
  startBlackHole,
  startNode,
  startRefusingPort,
  startWorld,
} from '../start/child';
import { certificate } from '../support/certificate';
import { startProxy } from '../support/proxy';
import { PROJECT_ROOT } from '../support/run-script';
import { listen, startHttpServer } from '../support/server';
import { until } from '../support/until';
import {
  certificateFiles,
  grpcTls,
  namesIn,
  namesUpTo,
  sideBySide,
  spansThen,
  startGrpcBackend,
} from './backends';

/** So that a busy machine does not decide whether a delivery is in time. */
const PATIENT = { APIDEPTH_EXIT_WAIT_MS: '20000' };
const run = (body: string, env: object, flags: string[] = []) =>
  runNode([...flags, ...REGISTER, ...script(body)], { ...PATIENT, ...env });
const at = (port: number) => ({
  OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${port}`,
  APIDEPTH_COLLECTOR_URL: `http://127.0.0.1:${port}`,
});
const pointsOf = ({ otlp }: World, name: string) =>
  otlp.metrics
    .filter((metric) => metric.name === name)
    .map((metric) => (metric.histogram ?? metric.sum ?? metric.gauge).dataPoints);
const callsByExport = (world: World) =>
  pointsOf(world, 'apidepth.call.duration').map((points) =>
    points.reduce((sum, { count }) => sum + Number(count), 0),
  );
/** Spans, events, and the calls in the last export of metrics. */
const arrived = (world: World) => [
  world.vendorSpans().length,
  world.collector.events.length,
  callsByExport(world).at(-1),
];

/** Prints a line for each thread that is started. */
const TELL_THREADS = `const { Worker } = worker_threads;
  worker_threads.Worker = function (...args) { fs.writeSync(1, 'thread\\n'); return new Worker(...args) };`;

describe('the delivery at an exit', () => {
  /** The main thread exits once a worker has made a call and then done `then`. */
  const exitAfterWorker = (then: string) => {
    const source = `require('apidepth-otel/register');
      require('./test/start/apps/call.cjs')().then(() => { require('worker_threads').parentPort.postMessage(1); ${then} })`;
    return `new worker_threads.Worker(${JSON.stringify(source)}, { eval: true }).on('message', () => process.exit(5))`;
  };

  sideBySide({
    async 'takes the last calls of a living worker thread along'(keep) {
      const world = await keep(startWorld());
      const { code, stderr } = await run(exitAfterWorker('setInterval(() => {}, 1000)'), world.env.toBoth);
      assert.deepEqual([code, stderr, arrived(world)], [5, '', [1, 1, 1]]);
    },

    async 'says so where a worker thread is blocked'(keep) {
      const world = await keep(startWorld());
      const blocked = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)';
      const { code, stderr } = await run(exitAfterWorker(blocked), {
        ...world.env.toBoth,
        APIDEPTH_EXIT_WAIT_MS: '1000',
      });
      assert.deepEqual([code, /a worker thread had not delivered its last calls/.test(stderr)], [5, true]);
    },

    async "follows process.exit(), and runs none of the application's timers, promises, callbacks or preloads"(
      keep,
    ) {
      const [world, { folder }] = [await keep(startWorld()), await keep(certificateFiles())];
      const preload = join(folder, 'preload.cjs');
      writeFileSync(preload, `require('fs').writeSync(1, 'preload ')`);
      const result = await run(
        `for (let i = 0; i < 3; i++) await call();
        const say = (text) => () => fs.writeSync(1, text), meter = require('@opentelemetry/api').metrics.getMeter('shop');
        meter.createCounter('orders').add(7);
        meter.createObservableGauge('carts').addCallback(say('callback'));
        require('apidepth-otel').reportCircuitState('acme', 'open');
        setTimeout(say('timer')), setImmediate(say('immediate')), process.nextTick(say('tick')), queueMicrotask(say('promise'));
        process.on('exit', say('listener')).exit(5);`,
        { ...world.env.toBoth, NODE_OPTIONS: `--require ${preload}` },
        ['--require', preload],
      );
      assert.deepEqual(result, { ...QUIET, code: 5, stdout: 'preload listener' });
      assert.deepEqual(arrived(world), [3, 3, 3]);
      assert.equal(pointsOf(world, 'orders')[0][0].asDouble, 7);
      assert.equal(pointsOf(world, 'apidepth.circuit.state')[0].length, 3);
    },

    async 'follows an uncaught error, whose output stays as it is'(keep) {
      const world = await keep(startWorld());
      const crash = `await call(); setTimeout(() => { throw new Error('boom') })`;
      const watched = await run(crash, world.env.toBoth);
      assert.deepEqual(watched, await runNode(script(crash), world.env.base));
      assert.deepEqual([watched.code, ...arrived(world)], [1, 1, 1, 1]);
    },

    async 'follows a signal handler that exits at once, and counts each increase once'(keep) {
      const world = await keep(startWorld());
      const result = await run(
        `await call(); await startApidepth().flush(); await call(); setInterval(() => {}, 1000);
        process.on('SIGTERM', () => process.exit(0)).kill(process.pid)`,
        { ...world.env.toBoth, OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE: 'delta' },
      );
      assert.deepEqual([result, arrived(world), callsByExport(world)], [QUIET, [2, 2, 1], [1, 1]]);
    },

    async 'has an increase that equals the last one, and one that a flush has just collected'(keep) {
      const world = await keep(startWorld());
      const env = { ...world.env.toOtlp, OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE: 'delta' };
      const counter = `const orders = require('@opentelemetry/api').metrics.getMeter('shop').createCounter('orders');`;
      await run(
        `${counter} orders.add(1); await startApidepth().flush(); orders.add(1); process.exit()`,
        env,
      );
      await run(
        `${counter} orders.add(5); startApidepth().flush(); for (let i = 0; i < 100; i++) await null; process.exit()`,
        env,
      );
      assert.deepEqual(
        pointsOf(world, 'orders')
          .flat()
          .map(({ asDouble }) => asDouble),
        [1, 1, 5],
      );
    },

    async 'has the calls that are open, or whose body is unread'(keep) {
      const world = await keep(startWorld());
      const vendor = await keep(
        startHttpServer((request, response) => request.url === '/body' && response.write('x')),
      );
      const url = `http://127.0.0.1:${vendor.port}`;
      const result = await run(`http.get('${url}/open'); await fetch('${url}/body'); process.exit()`, {
        ...world.env.toBoth,
        APIDEPTH_EXTRA_VENDORS: `acme=127.0.0.1:${vendor.port}`,
      });
      assert.deepEqual([result, world.vendorSpans().length, world.collector.events.length], [QUIET, 2, 2]);
    },

    async "follows a worker thread's own exit"(keep) {
      const world = await keep(startWorld());
      const inThread = `require('apidepth-otel/register'); require('./test/start/apps/call.cjs')().then(() => process.exit())`;
      const result = await run(
        `new worker_threads.Worker(${JSON.stringify(inThread)}, { eval: true })`,
        world.env.toBoth,
      );
      assert.deepEqual([result, arrived(world)], [QUIET, [1, 1, 1]]);
    },

    async 'starts no thread when all has been sent'(keep) {
      const world = await keep(startWorld());
      const outputs: string[] = [];
      for (const body of [
        'process.exit()',
        'await call()',
        'await call(); await startApidepth().flush(); process.exit()',
        'await call(); process.exit()',
      ]) {
        const env = { ...world.env.toBoth, OTEL_NODE_EXPERIMENTAL_SDK_METRICS: 'true' };
        outputs.push((await run(TELL_THREADS + body, env)).stdout);
      }
      assert.deepEqual(outputs, ['', '', '', 'thread\n']);
    },

    async 'counts the calls of a beforeExit listener at a sample rate of 0'(keep) {
      const world = await keep(startWorld());
      const env = { ...world.env.toOtlp, APIDEPTH_SAMPLE_RATE: '0', APIDEPTH_EXIT_WAIT_MS: '0' };
      const result = await run(`await call(); process.once('beforeExit', () => setTimeout(call, 300))`, env);
      assert.deepEqual([result, arrived(world)], [QUIET, [0, 0, 2]]);
    },

    async 'sends again neither a batch that has left, nor loses one that has not'(keep) {
      for (const [protocol, when] of [
        ['http/protobuf', 'process.stdin.once("data", exit)'],
        ['grpc', 'process.stdin.once("data", exit)'],
        ['http/protobuf', 'setImmediate(() => setImmediate(exit))'],
      ]) {
        const bodies: unknown[] = [];
        const waits = when.includes('stdin');
        // The first batch is never answered.
        const hold = (attempt: number) => waits && attempt === 1 && child.stdin.write('go');
        const grpc = await keep(
          startGrpcBackend((attempt) => (hold(attempt) ? new Promise(() => {}) : undefined)),
        );
        const http = await keep(
          startHttpServer(
            async (request, response) => hold(bodies.push(await buffer(request))) || response.end(),
          ),
        );
        const exit = `const exit = () => { trace.getTracer('shop').startSpan('work-3.').end(); process.exit() };`;
        const { child, ended } = startNode(spansThen(3, exit + when), {
          ...PATIENT,
          ...at((protocol === 'grpc' ? grpc : http).port),
          OTEL_EXPORTER_OTLP_PROTOCOL: protocol,
          OTEL_METRICS_EXPORTER: 'none',
          OTEL_NODE_RESOURCE_DETECTORS: 'env',
          OTEL_BSP_MAX_EXPORT_BATCH_SIZE: '3',
        });
        assert.deepEqual(await ended, QUIET);
        const names = () => [...bodies, ...grpc.requests.map(({ body }) => body)].flatMap(namesIn).sort();
        await until(() => names().length >= 4, 'the spans');
        assert.deepEqual(names(), namesUpTo(4));
      }
    },

    async 'goes over HTTP, gRPC and Zipkin, with headers, gzip, certificates and a proxy'(keep) {
      const [proxy, files] = [await keep(startProxy()), await keep(certificateFiles())];
      const seen: unknown[] = [];
      const options = { ...certificate, requestCert: true, rejectUnauthorized: false };
      const http = await keep(
        listen(
          https.createServer(options, async (request, response) => {
            const { raw } = (request.socket as any).getPeerCertificate();
            const body = await buffer(request);
            seen.push([
              request.url,
              request.headers['x-key'],
              Boolean(raw),
              namesIn(raw ? gunzipSync(body) : body),
            ]);
            response.end();
          }),
        ),
      );
      const grpc = await keep(startGrpcBackend(undefined, { credentials: grpcTls() }));
      for (const env of [
        { OTEL_EXPORTER_OTLP_ENDPOINT: `https://localhost:${http.port}` },
        {
          OTEL_EXPORTER_OTLP_ENDPOINT: `https://localhost:${grpc.port}`,
          OTEL_EXPORTER_OTLP_PROTOCOL: 'grpc',
        },
        {
          OTEL_TRACES_EXPORTER: 'zipkin',
          OTEL_EXPORTER_ZIPKIN_ENDPOINT: `https://localhost:${http.port}/zipkin`,
          NODE_EXTRA_CA_CERTS: files.env.OTEL_EXPORTER_OTLP_CERTIFICATE,
        },
      ]) {
        const common = {
          HTTPS_PROXY: proxy.url,
          OTEL_EXPORTER_OTLP_HEADERS: 'x-key=k',
          OTEL_EXPORTER_OTLP_COMPRESSION: 'gzip',
        };
        assert.deepEqual(
          await runNode(spansThen(1, 'process.exit()'), { ...PATIENT, ...files.env, ...common, ...env }),
          QUIET,
        );
      }
      assert.deepEqual(seen, [
        ['/v1/traces', 'k', true, ['work-0']],
        ['/zipkin', undefined, false, ['work-0']],
      ]);
      assert.deepEqual(
        grpc.requests.map(({ metadata, body }) => [metadata['x-key'], namesIn(body)]),
        [['k', ['work-0']]],
      );
      assert.equal(proxy.seen.length, 3);
    },

    async 'tries again after a 503, but not before a Retry-After that is too long'(keep) {
      const world = await keep(startWorld());
      world.collector.fault = (response, attempt) =>
        attempt !== 2 && response.writeHead(503, attempt > 2 ? { 'retry-after': '60' } : {}).end();
      assert.deepEqual(await run('await call(); process.exit()', world.env.toApidepth), QUIET);
      const { stderr } = await run('await call(); process.exit()', world.env.toApidepth);
      assert.equal(stderr, 'apidepth-otel: At exit, 1 event had not reached Apidepth.\n');
      assert.deepEqual([world.collector.attempts.length, world.collector.events.length], [3, 1]);
    },

    async 'says in one line what a dead backend, or no time, has lost'(keep) {
      const world = await keep(startWorld());
      for (const [backend, waitMs, cause] of [
        [startRefusingPort(), '20000', /\(ECONNREFUSED\)\.$/m],
        [startHttpServer(() => {}), '300', /exitWaitMs/],
        [startBlackHole(), '300', /exitWaitMs/],
        [Promise.resolve({ port: world.otlp.port, async close() {} }), '0', /exitWaitMs/],
      ] as const) {
        const env = {
          ...world.env.toBoth,
          ...at((await keep<any>(backend)).port),
          APIDEPTH_EXIT_WAIT_MS: waitMs,
        };
        const { code, stderr } = await run('await call(); process.exit(4)', env);
        assert.equal(code, 4);
        assert.match(
          stderr,
          /^apidepth-otel: At exit, 1 event had not .*, and 1 span had not .* metric points had not .*\n$/,
        );
        assert.match(stderr, cause);
      }
      assert.equal(world.otlp.spans.length, 0);
    },

    async 'does not try again what the flush of a drained loop has tried in vain'(keep) {
      const world = await keep(startWorld());
      const { stdout, stderr } = await run(`${TELL_THREADS} await call()`, {
        ...world.env.toBoth,
        ...at((await startRefusingPort()).port),
      });
      assert.equal(stdout, '');
      assert.match(stderr, /At exit, 1 event had not .* 1 span had not/);
    },

    async 'does not try again what the flush before a death by a signal has tried in vain'(keep) {
      const world = await keep(startWorld());
      const { signal, stdout, stderr } = await run(
        `${TELL_THREADS} await call(); setInterval(() => {}, 1000); process.kill(process.pid)`,
        {
          ...world.env.toBoth,
          ...at((await startRefusingPort()).port),
        },
      );
      assert.deepEqual([signal, stdout], ['SIGTERM', '']);
      assert.match(stderr, /At exit, 1 event had not/);
    },

    async 'says what is lost where threads are forbidden'(keep) {
      const world = await keep(startWorld());
      const allowed = process.allowedNodeEnvironmentFlags;
      const flags = [
        allowed.has('--permission') ? '--permission' : '--experimental-permission',
        '--allow-fs-read=*',
        '--no-warnings',
      ];
      if (allowed.has('--allow-net')) flags.push('--allow-net');
      const { code, stderr } = await run('await call(); process.exit(4)', world.env.toOtlp, flags);
      assert.equal(code, 4);
      assert.match(stderr, /^apidepth-otel: At exit, 1 span had not .*ERR_ACCESS_DENIED.*flush\(\).*\n$/);
    },

    async "works in an application's bundle, and does not run that again"(keep) {
      const [world, { folder }] = [await keep(startWorld()), await keep(certificateFiles())];
      const outfile = join(folder, 'bundle.cjs');
      const contents = `require('apidepth-otel/register'); require('fs').writeSync(1, 'started');
        require('./test/start/apps/call.cjs')().then(() => process.exit(4))`;
      await build({
        stdin: { contents, resolveDir: PROJECT_ROOT },
        bundle: true,
        platform: 'node',
        outfile,
        logLevel: 'error',
      });
      const { code, stdout, stderr } = await runNode([outfile], { ...PATIENT, ...world.env.toBoth });
      assert.deepEqual([code, stdout], [4, 'started']);
      assert.deepEqual([stderr, arrived(world)], ['', [1, 1, 1]]);
    },
  });
});
