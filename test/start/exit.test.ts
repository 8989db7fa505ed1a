import assert from 'node:assert/strict';
import { startHttpServer } from '../support/server';
import { until } from '../support/until';
import {
  QUIET,
  REGISTER,
  type World,
  app,
  runNode,
  script,
  startBlackHole,
  startNode,
  startRefusingPort,
  startWorld,
} from './child';

const CALL = `const call = require('./test/start/apps/call.cjs');`;
const SERVE = `${CALL} const busy = setInterval(() => {}, 1000); call().then(() => console.log('called'));`;
const PATIENT = { APIDEPTH_EXIT_WAIT_MS: '30000' };

describe('the end of a process under register', () => {
  let world: World;
  beforeEach(async () => (world = await startWorld()));
  afterEach(() => world.close());

  const delivered = () => [world.vendorSpans().length, world.collector.events.length];

  async function signalled(code: string, signal: NodeJS.Signals = 'SIGTERM') {
    const running = startNode([...REGISTER, '-e', `${SERVE} ${code}`], world.env.toBoth);
    await running.printed('called');
    running.child.kill(signal);
    return running;
  }

  for (const flag of ['--import', '--require']) {
    it(`flushes a short script, and keeps its exit code, under ${flag}`, async () => {
      const result = await runNode([flag, 'apidepth-otel/register', app('script.mjs')], world.env.toBoth);
      assert.deepEqual(result, { code: 3, signal: null, stdout: '', stderr: '' });
      assert.deepEqual(delivered(), [2, 2]);
      const durations = world.otlp.metrics.findLast(({ name }) => name === 'apidepth.call.duration');
      assert.equal(
        durations.histogram.dataPoints.reduce((sum, { count }) => sum + Number(count), 0),
        2,
      );
    });
  }

  it("flushes a call that the application's own beforeExit listener makes", async () => {
    const code = `${CALL} process.once('beforeExit', () => setTimeout(call, 300));`;
    assert.equal((await runNode([...REGISTER, '-e', code], world.env.toBoth)).code, 0);
    assert.deepEqual(delivered(), [1, 1]);
  });

  it("lets the application's beforeExit work end, and waits for a slow backend as long as it is told to", async () => {
    const work = `() => { globalThis.work ??= setTimeout(console.log, 5000, 'worked'); }`;
    const hanging = await startHttpServer(() => {});
    const url = `http://127.0.0.1:${hanging.port}`;
    const down = { ...world.env.toBoth, OTEL_EXPORTER_OTLP_ENDPOINT: url, APIDEPTH_COLLECTOR_URL: url };
    const slow = await startHttpServer((_request, response) => setTimeout(() => response.end(), 5000));
    const patient = {
      ...world.env.base,
      OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${slow.port}`,
      OTEL_EXPORTER_OTLP_TIMEOUT: '30000',
    };
    const run = (code: string, env: typeof world.env.base) => runNode([...REGISTER, '-e', CALL + code], env);
    const [waited, ...endings] = await Promise.all([
      run(`call().then(() => process.kill(process.pid, 'SIGTERM'))`, patient),
      ...['once', 'on'].map((method) => run(`call(); process.${method}('beforeExit', ${work});`, down)),
    ]).finally(() => Promise.all([hanging.close(), slow.close()]));
    assert.deepEqual([waited.signal, waited.stderr], ['SIGTERM', '']);
    for (const { code, stdout } of endings) assert.deepEqual([code, stdout], [0, 'worked\n']);
  });

  it('says what process.exit() loses where it may not wait', async () => {
    const code = `${CALL} call().then(() => process.exit(5));`;
    const result = await runNode([...REGISTER, '-e', code], {
      ...world.env.toBoth,
      APIDEPTH_EXIT_WAIT_MS: '0',
    });
    assert.deepEqual([result.code, result.stdout, ...delivered()], [5, '', 0, 0]);
    assert.match(result.stderr, /^apidepth-otel: At exit, 1 event .* OpenTelemetry .*flush\(\).*\n$/);
  });

  it("delivers a span that the application's exit listener ends, and a call that is still open", async () => {
    const code = `${CALL} const job = require('@opentelemetry/api').trace.getTracer('shop').startSpan('job');
      process.on('exit', () => job.end());
      http.request(process.env.VENDOR_URL, { method: 'POST', path: '/held' }).flushHeaders();
      call().then(() => process.exit(5));`;
    const result = await runNode([...REGISTER, '-e', code], { ...world.env.toOtlp, ...PATIENT });
    assert.deepEqual([result.code, result.stderr, world.vendorSpans().length], [5, '', 2]);
    assert.equal(world.otlp.spans.at(-1).name, 'job');
  });

  it("delivers although the application's exit listener ends the process there and then", async () => {
    const code = `${CALL} process.on('exit', () => process.exit(6)); call().then(() => process.exit(5));`;
    const result = await runNode([...REGISTER, '-e', code], { ...world.env.toBoth, ...PATIENT });
    assert.deepEqual([result.code, ...delivered()], [6, 1, 1]);
  });

  for (const signal of ['SIGTERM', 'SIGINT'] as const) {
    it(`flushes on ${signal}, and dies of it`, async () => {
      const { ended } = await signalled('', signal);
      assert.deepEqual(await ended, { code: null, signal, stdout: 'called\n', stderr: '' });
      assert.deepEqual(delivered(), [1, 1]);
    });
  }

  it('dies of a signal that the script raises as its last act', async () => {
    const code = `${CALL} call().then(() => process.kill(process.pid, 'SIGTERM'));`;
    assert.equal((await runNode([...REGISTER, '-e', code], world.env.toBoth)).signal, 'SIGTERM');
    assert.deepEqual(delivered(), [1, 1]);
  });

  it('dies of the signal although the application reaches process.exit() during the flush', async () => {
    world.collector.fault = () => running.child.stdin.write('go');
    const running = await signalled(`process.stdin.on('data', () => process.exit(0));`);
    assert.equal((await running.ended).signal, 'SIGTERM');
  });

  for (const method of ['on', 'once', 'prependOnceListener']) {
    it(`leaves control with a handler added by process.${method}`, async () => {
      const { ended } = await signalled(`process.${method}('SIGTERM', () => setTimeout(async () => {
        await call();
        clearInterval(busy);
        process.exitCode = 7;
      }, 500));`);
      assert.deepEqual(await ended, { code: 7, signal: null, stdout: 'called\n', stderr: '' });
      assert.deepEqual(delivered(), [2, 2]);
    });
  }

  it('flushes, and lives on, when the handler ignores the signal', async () => {
    const { child, printed, ended } = await signalled(
      `process.once('SIGINT', () => setTimeout(() => call().then(() => console.log('alive')), 300));`,
      'SIGINT',
    );
    await until(() => world.collector.events.length === 1, 'the flush');
    await printed('alive');
    child.kill('SIGINT');
    assert.equal((await ended).signal, 'SIGINT');
    assert.deepEqual(delivered(), [2, 2]);
  });

  it('dies when a handler raises the signal again only if it is the last listener', async () => {
    const { ended } = await signalled(`process.on('SIGTERM', function handler() {
      if (process.listenerCount('SIGTERM') > 1) return;
      process.off('SIGTERM', handler);
      process.kill(process.pid, 'SIGTERM');
    });`);
    assert.equal((await ended).signal, 'SIGTERM');
  });

  it('flushes before it dies when a handler awaits its clean-up and raises the signal again', async () => {
    const { ended } = await signalled(`process.on('SIGTERM', async function handler() {
      await null;
      process.off('SIGTERM', handler);
      process.kill(process.pid, 'SIGTERM');
    });`);
    assert.equal((await ended).signal, 'SIGTERM');
    assert.deepEqual(delivered(), [1, 1]);
  });

  it('flushes and dies beside the signal-exit package, whose callback still runs', async () => {
    const { ended } = await signalled(
      `require('signal-exit').onExit(() => void fs.writeSync(1, 'cleaned'));`,
    );
    assert.deepEqual(await ended, { code: null, signal: 'SIGTERM', stdout: 'called\ncleaned', stderr: '' });
    assert.deepEqual(delivered(), [1, 1]);
  });

  it('flushes a call whose body is still arriving when the loop drains', async () => {
    const vendor = await startHttpServer((_, response) => void response.write('{'));
    const body = `http.get('http://127.0.0.1:${vendor.port}/orders/1', (reply) => reply.resume().socket.unref());`;
    const ended = await runNode([...REGISTER, ...script(body)], {
      ...world.env.toBoth,
      APIDEPTH_EXTRA_VENDORS: `acme=127.0.0.1:${vendor.port}`,
      APIDEPTH_EXIT_WAIT_MS: '0',
    }).finally(() => vendor.close());
    assert.deepEqual([ended, delivered()], [QUIET, [1, 1]]);
  });

  it('flushes cluster workers that are disconnected or killed', async () => {
    const { stdout, code } = await runNode([...REGISTER, app('cluster.cjs')], world.env.toBoth);
    assert.deepEqual(
      [code, stdout.trim().split('\n').sort()],
      [0, ['disconnect 0 null', 'kill null SIGTERM']],
    );
    assert.deepEqual(delivered(), [2, 2]);
    assert.equal(new Set(world.otlp.spans.map(({ resource }) => resource['service.instance.id'])).size, 2);
  });

  it('flushes a cluster worker, unseen by its listeners, when a signal ends the primary', async () => {
    // In a container a worker is killed with its primary, and reaches no exit of its own.
    const env = { ...world.env.toBoth, APIDEPTH_EXIT_WAIT_MS: '0' };
    const { child, printed, ended } = startNode([...REGISTER, app('lasting-cluster.cjs')], env);
    await printed('called');
    child.kill();
    assert.deepEqual(await ended, { code: null, signal: 'SIGTERM', stdout: 'called\n', stderr: '' });
    assert.deepEqual(delivered(), [1, 1]);
  });

  for (const lifetime of ['short', 'unreferenced', 'until the signal']) {
    it(`flushes a worker thread whose life is ${lifetime}`, async () => {
      const env = { ...world.env.toBoth, WORKER_LIFETIME: lifetime };
      const { child, printed, ended } = startNode([...REGISTER, app('threads.cjs')], env);
      await printed('called');
      if (lifetime === 'until the signal') child.kill();
      const { code, signal, stderr } = await ended;
      assert.deepEqual([code ?? signal, stderr], [child.killed ? 'SIGTERM' : 0, '']);
      assert.deepEqual(delivered(), [1, 1]);
    });
  }

  it('is not held by a registry that never answers', async () => {
    let heldUntilExit: Promise<unknown> | undefined;
    world.collector.registry = (response) => {
      heldUntilExit = new Promise((resolve) => response.on('close', resolve));
      running.child.stdin.end();
    };
    // Were the request awaited, it would time out, and the SDK's log would say so.
    const env = { ...world.env.toApidepth, OTEL_LOG_LEVEL: 'warn' };
    const running = startNode([...REGISTER, '-e', 'process.stdin.resume()'], env);
    const { code, stderr } = await running.ended;
    await heldUntilExit;
    assert.deepEqual([code, stderr, world.collector.registryRequests], [0, '', 1]);
  });

  it('ends within 5 s, as it would have, when the backend refuses, hangs or drops every packet', async function () {
    this.timeout(60_000);
    const backends = [await startRefusingPort(), await startHttpServer(() => {}), await startBlackHole()];
    const script = (last: string) =>
      `${CALL} process.exitCode = 3; call().then(() => { ${last}; console.log('called') })`;
    // Full batches are already on their way when this script ends.
    const backlog = `const tracer = require('@opentelemetry/api').trace.getTracer('bulk');
      for (let i = 0; i < 1500; i++) tracer.startSpan('bulk').end();`;

    // One starts after another, and they wait side by side.
    const pending: Promise<any>[] = [];
    try {
      for (const { port } of backends) {
        const url = `http://127.0.0.1:${port}`;
        const env = { ...world.env.toBoth, OTEL_EXPORTER_OTLP_ENDPOINT: url, APIDEPTH_COLLECTOR_URL: url };
        for (const [code, protocol] of [
          [script('')],
          [script(backlog)],
          [script(backlog), 'grpc'],
          [SERVE],
        ]) {
          const startedAt = performance.now();
          const { child, printed, ended } = startNode([...REGISTER, '-e', code], {
            ...env,
            OTEL_EXPORTER_OTLP_PROTOCOL: protocol,
          });
          await printed('called');
          const calledAt = performance.now();
          if (code === SERVE) child.kill();
          const expected = code === SERVE ? 'SIGTERM' : 3;
          // A busy machine gets more time, by how slowly it started the process.
          const allowedMs = 5000 + 1000 + 3 * (calledAt - startedAt);
          const lateMs = () => performance.now() - calledAt - allowedMs;
          pending.push(ended.then((end) => ({ ...end, expected, lateMs: lateMs() })));
        }
      }
      for (const { code, signal, expected, stdout, stderr, lateMs } of await Promise.all(pending)) {
        assert.deepEqual([code ?? signal, stdout], [expected, 'called\n']);
        assert.match(stderr, /1 event had not reached Apidepth/);
        assert.match(stderr, / \d+ spans? had not reached the OpenTelemetry backend/);
        assert.ok(lateMs < 0, `${lateMs} ms late`);
      }
    } finally {
      await Promise.all(backends.map((backend) => backend.close()));
    }
  });
});
