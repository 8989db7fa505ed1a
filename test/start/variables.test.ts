import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import https from 'node:https';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer, json } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { certificate } from '../support/certificate';
import { listen, startHttpServer } from '../support/server';
import { until } from '../support/until';
import { ONE_CALL, QUIET, REGISTER, type World, app, runNode, script, startNode, startWorld } from './child';

describe("OpenTelemetry's variables under register", () => {
  let world: World;
  beforeEach(async () => (world = await startWorld()));
  afterEach(() => world.close());

  const run = (body: string, env: object) =>
    runNode([...REGISTER, ...script(body)], { ...world.env.toOtlp, ...env });
  const metricsNamed = (name: string) => world.otlp.metrics.filter((metric) => metric.name === name);

  it('set the sampler, the limits, the propagators and the detectors', async () => {
    const { stdout } = await run(
      `const { propagation, ROOT_CONTEXT } = require('@opentelemetry/api');
      const parent = trace.setSpanContext(ROOT_CONTEXT, { traceId: 'a'.repeat(32), spanId: 'b'.repeat(16), traceFlags: 1 });
      trace.getTracer('shop').startSpan('root').end();
      trace.getTracer('shop').startSpan('child', { attributes: { a: '123456', b: 1, c: 1 } }, parent).end();
      const headers = {};
      propagation.inject(parent, headers);
      console.log(Object.keys(headers).join());`,
      {
        OTEL_TRACES_SAMPLER: 'parentbased_traceidratio',
        OTEL_TRACES_SAMPLER_ARG: '0',
        OTEL_SPAN_ATTRIBUTE_COUNT_LIMIT: '2',
        OTEL_ATTRIBUTE_VALUE_LENGTH_LIMIT: '3',
        OTEL_PROPAGATORS: 'b3, b3multi,jaeger,tracecontext',
        OTEL_NODE_RESOURCE_DETECTORS: 'process',
      },
    );
    assert.equal(stdout, 'b3,x-b3-traceid,x-b3-spanid,x-b3-sampled,uber-trace-id,traceparent\n');
    assert.deepEqual(
      world.otlp.spans.map(({ name, attributes }) => [name, attributes]),
      [['child', { a: '123', b: 1 }]],
    );
    const { resource } = world.otlp.spans[0];
    assert.deepEqual(['process.pid' in resource, 'host.name' in resource], [true, false]);
  });

  it("set the metrics' interval and temporality, and switch on the SDK's own", async () => {
    const { child, ended } = startNode(
      [...REGISTER, ...script('await call(); process.stdin.resume().on("end", call)')],
      {
        ...world.env.toOtlp,
        OTEL_METRIC_EXPORT_INTERVAL: '50',
        OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE: 'Delta',
        OTEL_NODE_EXPERIMENTAL_SDK_METRICS: 'true',
      },
    );
    await until(() => metricsNamed('apidepth.call.duration').length, 'the interval', 15_000).finally(() =>
      child.stdin.end(),
    );
    assert.deepEqual(await ended, QUIET);
    const counts = metricsNamed('apidepth.call.duration').flatMap(({ histogram }) =>
      histogram.dataPoints.map(({ count }) => Number(count)),
    );
    assert.deepEqual(counts, [1, 1]);
    assert.ok(
      metricsNamed('otel.sdk.span.started').length &&
        metricsNamed('otel.sdk.processor.span.queue.size').length,
    );
  });

  it('set the compression and the certificates of both sides', async () => {
    const bodies: string[] = [];
    const backend = await listen(
      https.createServer(
        { ...certificate, requestCert: true, rejectUnauthorized: false },
        async (request, response) => {
          if ((request.socket as any).getPeerCertificate().raw)
            bodies.push(gunzipSync(await buffer(request)).toString());
          response.end();
        },
      ),
    );
    const folder = mkdtempSync(join(tmpdir(), 'certificates-'));
    for (const name of ['cert', 'key']) writeFileSync(join(folder, name), certificate[name]);
    const result = await run('await call()', {
      OTEL_METRICS_EXPORTER: 'none',
      OTEL_EXPORTER_OTLP_ENDPOINT: `https://localhost:${backend.port}`,
      OTEL_EXPORTER_OTLP_COMPRESSION: 'gzip',
      OTEL_EXPORTER_OTLP_CERTIFICATE: join(folder, 'cert'),
      OTEL_EXPORTER_OTLP_CLIENT_CERTIFICATE: join(folder, 'cert'),
      OTEL_EXPORTER_OTLP_CLIENT_KEY: join(folder, 'key'),
    }).finally(() => {
      rmSync(folder, { recursive: true });
      return backend.close();
    });
    assert.deepEqual(result, QUIET);
    assert.match(bodies.join(), /GET \/orders\/:id/);
  });

  it('send to Zipkin and to the console', async () => {
    const spans: any[] = [];
    const zipkin = await startHttpServer(async (request, response) => {
      spans.push(...((await json(request)) as any[]));
      response.writeHead(202).end();
    });
    const { stdout, stderr } = await run('await call()', {
      OTEL_SERVICE_NAME: 'shop',
      OTEL_TRACES_EXPORTER: 'zipkin,console',
      OTEL_METRICS_EXPORTER: 'console',
      OTEL_EXPORTER_ZIPKIN_ENDPOINT: `http://127.0.0.1:${zipkin.port}/api/v2/spans`,
    }).finally(() => zipkin.close());
    assert.deepEqual(
      spans.map(({ name, localEndpoint }) => [name, localEndpoint.serviceName]),
      [['GET /orders/:id', 'shop']],
    );
    assert.match(stdout, /name: 'GET \/orders\/:id'.*name: 'apidepth.call.duration'/s);
    assert.equal(stderr, '');
  });

  it('choose exponential histograms', async () => {
    await run('await call()', {
      OTEL_EXPORTER_OTLP_METRICS_DEFAULT_HISTOGRAM_AGGREGATION: 'Base2_Exponential_Bucket_Histogram',
    });
    assert.equal(
      Number(metricsNamed('apidepth.call.duration')[0].exponentialHistogram.dataPoints[0].count),
      1,
    );
  });

  it('set the log level', async () => {
    const { stderr } = await run(`require('@opentelemetry/api').diag.warn('heard')`, {
      OTEL_LOG_LEVEL: 'warn',
    });
    assert.equal(stderr, 'heard\n');
  });

  it('are named where they are not followed', async () => {
    const env = { OTEL_CONFIG_FILE: 'otel.yaml', OTEL_BSP_SCHEDULE_DELAY: '5s', OTEL_PROPAGATORS: 'xray' };
    const { stderr } = await runNode(ONE_CALL, { ...world.env.toOtlp, ...env });
    assert.deepEqual(
      [...stderr.matchAll(/^apidepth-otel: (\w+) .*ignored/gm)].map(([, name]) => name),
      Object.keys(env),
    );
    assert.equal(world.vendorSpans().length, 1);
  });

  for (const [file, ids] of [
    ['cluster.cjs', /^pod-1\/worker-1,pod-1\/worker-2$/],
    ['threads.cjs', /^pod-1\/pid-\d+\/thread-1$/],
  ] as const) {
    it(`give each worker of ${file} its own instance under a stable id`, async () => {
      const env = {
        ...world.env.toOtlp,
        OTEL_RESOURCE_ATTRIBUTES: 'service.instance.id=pod-1',
        WORKER_LIFETIME: 'short',
      };
      await runNode([...REGISTER, app(file)], env);
      assert.match(
        world.otlp.spans
          .map(({ resource }) => resource['service.instance.id'])
          .sort((one, other) => one.localeCompare(other))
          .join(),
        ids,
      );
    });
  }
});
