import assert from 'node:assert/strict';
import http2 from 'node:http2';
import { buffer } from 'node:stream/consumers';
import { listen, startHttpServer } from '../support/server';
import { until } from '../support/until';
import { ONE_CALL, QUIET, REGISTER, type World, runNode, script, startNode, startWorld } from './child';

describe('the zero-code start', () => {
  let world: World;
  beforeEach(async () => (world = await startWorld()));
  afterEach(() => world.close());

  const delivered = () => [world.vendorSpans().length, world.collector.events.length];
  // Reports every connection but the vendor's.
  const WATCH_CONNECTS = `const { connect } = net.Socket.prototype;
    net.Socket.prototype.connect = function (...args) {
      const { port } = args.flat()[0];
      const allowed = [process.env.VENDOR_URL, process.env.APIDEPTH_COLLECTOR_URL].join();
      if (!allowed.includes(':' + port)) throw new Error(console.log('connects to', port));
      return connect.apply(this, args);
    };`;

  it('lets the application choose how a cluster shares its connections', async () => {
    const body = `process.env.NODE_CLUSTER_SCHED_POLICY = 'none';
      console.log(cluster.schedulingPolicy === cluster.SCHED_NONE)`;
    for (const env of [world.env.toBoth, world.env.base])
      assert.equal((await runNode([...REGISTER, ...script(body)], env)).stdout, 'true\n');
  });

  describe('destinations', () => {
    it('sends to both, with the resource of the variables and nothing private', async () => {
      const env = {
        ...world.env.toBoth,
        OTEL_SERVICE_NAME: 'shop',
        OTEL_RESOURCE_ATTRIBUTES: 'deployment.environment.name=canary,service.instance.id=pod-1',
      };
      assert.deepEqual(await runNode([...ONE_CALL, '--', '--password=hunter2'], env), QUIET);
      const [{ name, resource }] = world.otlp.spans;
      assert.deepEqual(
        [name, resource['service.name'], resource['service.instance.id']],
        ['GET /orders/:id', 'shop', 'pod-1'],
      );
      assert.deepEqual(
        world.collector.events.map(({ vendor, endpoint, env }) => [vendor, endpoint, env]),
        [['acme', '/orders/:id', 'canary']],
      );
      assert.doesNotMatch(
        JSON.stringify([world.otlp.spans, world.collector.bodies]),
        /hunter2|orders\/12345/,
      );
    });

    it('sends to no default endpoint when there is only a key, and leaves the environment as it was', async () => {
      const body = `${WATCH_CONNECTS} await call(); console.log(Object.keys(process.env).filter((name) => /OTEL/.test(name)))`;
      assert.deepEqual(await runNode([...REGISTER, ...script(body)], world.env.toApidepth), {
        ...QUIET,
        stdout: '[]\n',
      });
      assert.deepEqual(delivered(), [0, 1]);
    });

    it('prints the report, and sends nothing, when register has no destination', async () => {
      const { code, stdout, stderr } = await runNode(
        [...REGISTER, ...script(`${WATCH_CONNECTS} await call()`)],
        world.env.base,
      );
      assert.deepEqual([code, stdout], [0, '']);
      assert.match(stderr, /\/orders\/:id/);
    });

    it('says so, and sends nothing, when startApidepth has no destination', async () => {
      const body = `${WATCH_CONNECTS} const sdk = startApidepth(); await call(); await sdk.flush()`;
      const { stdout, stderr } = await runNode(script(body), world.env.base);
      assert.equal(stdout, '');
      assert.match(stderr, /^apidepth-otel: Vendor calls are sent nowhere.*\n$/);
    });

    it('names an endpoint or an exporter that is wrong, and still sends to Apidepth', async () => {
      const env = {
        ...world.env.toApidepth,
        OTEL_EXPORTER_OTLP_ENDPOINT: 'collector:4318',
        OTEL_METRICS_EXPORTER: 'statsd',
      };
      const { stdout, stderr } = await runNode(
        [...REGISTER, ...script(`${WATCH_CONNECTS} await call()`)],
        env,
      );
      assert.match(stderr, /OTEL_METRICS_EXPORTER names.*\n.*OTEL_EXPORTER_OTLP_ENDPOINT must be a URL.*\n$/);
      assert.deepEqual([stdout, ...delivered()], ['', 0, 1]);
    });

    it('warns once of a refused key', async () => {
      const body = 'await call(); await startApidepth().flush(); await call()';
      const { stderr } = await runNode([...REGISTER, ...script(body)], {
        ...world.env.toApidepth,
        APIDEPTH_API_KEY: 'wrong',
      });
      assert.match(stderr, /^apidepth-otel: Apidepth refused the API key.*\n$/);
    });

    for (const [name, value, expected] of [
      ['OTEL_SDK_DISABLED', 'TRUE', [0, 0, false]],
      ['APIDEPTH_ENABLED', 'false', [0, 0, false]],
      ['OTEL_TRACES_SAMPLER', 'always_off', [0, 0, true]],
      ['OTEL_TRACES_EXPORTER', 'none', [0, 1, true]],
      ['OTEL_METRICS_EXPORTER', 'none', [1, 1, false]],
    ] as const) {
      it(`follows ${name}=${value}`, async () => {
        assert.deepEqual(await runNode(ONE_CALL, { ...world.env.toBoth, [name]: value }), QUIET);
        assert.deepEqual([...delivered(), world.otlp.metrics.length > 0], expected);
      });
    }

    it("sends protobuf by default, with the headers given, to a signal's own endpoint only", async () => {
      const requests: unknown[] = [];
      const backend = await startHttpServer(async (request, response) => {
        const { url, headers } = request;
        requests.push([
          url,
          headers['content-type'],
          headers['x-team'],
          (await buffer(request)).includes('/orders/:id'),
        ]);
        response.end();
      });
      const result = await runNode(ONE_CALL, {
        ...world.env.base,
        OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: `http://127.0.0.1:${backend.port}/spans`,
        OTEL_EXPORTER_OTLP_HEADERS: 'x-team=payments',
      }).finally(() => backend.close());
      assert.deepEqual([result, requests], [QUIET, [['/spans', 'application/x-protobuf', 'payments', true]]]);
    });

    it('sends over gRPC', async () => {
      const methods: unknown[] = [];
      const server = http2.createServer(async (request, response) => {
        if ((await buffer(request)).includes('/orders/:id')) methods.push(request.url.split('.').at(-1));
        response.setHeader('content-type', 'application/grpc');
        response.addTrailers({ 'grpc-status': '0' });
        response.end(Buffer.alloc(5));
      });
      const backend = await listen(server);
      const result = await runNode(ONE_CALL, {
        ...world.env.base,
        OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${backend.port}`,
        OTEL_EXPORTER_OTLP_PROTOCOL: 'grpc',
      }).finally(() => backend.close());
      assert.deepEqual(result, QUIET);
      assert.deepEqual(new Set(methods), new Set(['MetricsService/Export', 'TraceService/Export']));
    });

    it('sends after flushInterval, and then nothing while idle', async () => {
      const env = { ...world.env.toBoth, APIDEPTH_FLUSH_INTERVAL: '1', OTEL_BSP_SCHEDULE_DELAY: '20' };
      const { child, ended } = startNode(
        [...REGISTER, ...script('await call(); process.stdin.resume()')],
        env,
      );
      await until(() => world.collector.events.length, 'the interval', 15_000);
      child.stdin.end();
      await ended;
      assert.deepEqual([world.otlp.spans.length, world.collector.attempts.length], [1, 1]);
    });
  });

  describe('startApidepth', () => {
    it("delivers by an awaited flush, and parents calls under the application's spans", async () => {
      const body = `const tracer = trace.getTracer('shop');
        const { flush, stats } = startApidepth({ environment: 'lambda' });
        await tracer.startActiveSpan('handler', (span) => call().then(() => span.end()));
        await flush();
        console.log(JSON.stringify(stats()));
        process.exit();`;
      const { queueSize, lastFlushAt } = JSON.parse((await runNode(script(body), world.env.toBoth)).stdout);
      assert.ok(queueSize === 0 && lastFlushAt > 0);
      const [call, handler] = world.otlp.spans;
      assert.deepEqual([call.parentSpanId, world.collector.events[0].env], [handler.spanId, 'lambda']);
    });

    it('awaits an export that had already begun', async () => {
      const body = `await call(); await startApidepth().flush(); process.exit()`;
      const env = { ...world.env.toOtlp, OTEL_BSP_MAX_EXPORT_BATCH_SIZE: '1', OTEL_METRICS_EXPORTER: 'none' };
      await runNode([...REGISTER, ...script(body)], env);
      assert.deepEqual(delivered(), [1, 0]);
    });

    it('is harmless twice, and says when it ignores options', async () => {
      const body = `console.log(startApidepth() === startApidepth({ sampleRate: 0 })); await call()`;
      const { stdout, stderr } = await runNode([...REGISTER, ...script(body)], world.env.toBoth);
      assert.match(stderr, /^apidepth-otel: startApidepth\(\) is already running.*\n$/);
      assert.deepEqual([stdout, ...delivered()], ['true\n', 1, 1]);
    });

    it('says nothing when a further call repeats the options', async () => {
      const body = `startApidepth({ sampleRate: 1 }); startApidepth({ sampleRate: 1 });`;
      assert.deepEqual(await runNode(script(body), world.env.toOtlp), QUIET);
    });

    it('takes the destination of a later call if the first had none', async () => {
      const body = `startApidepth(); startApidepth({ apiKey: process.env.KEY }); await call()`;
      const { APIDEPTH_API_KEY: KEY, ...env } = world.env.toApidepth;
      await runNode(script(body), { ...env, KEY });
      assert.deepEqual(delivered(), [0, 1]);
    });

    it('stops at shutdown, and can start again', async () => {
      const body = `const first = startApidepth();
        await call();
        await Promise.all([first.shutdown(), first.shutdown()]);
        await call();
        console.log(process.listenerCount('SIGTERM'), process.listenerCount('beforeExit') + process.listenerCount('internalMessage'));
        startApidepth();
        await call();`;
      assert.deepEqual(await runNode(script(body), world.env.toBoth), { ...QUIET, stdout: '0 0\n' });
      assert.deepEqual(delivered(), [2, 2]);
    });

    it('throws for a wrong option', async () => {
      const { stderr } = await runNode(script('startApidepth({ sampleRate: 2 })'), world.env.toBoth);
      assert.match(stderr, /TypeError: .*sampleRate/);
    });
  });
});
