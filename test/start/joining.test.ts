import assert from 'node:assert/strict';
import { REGISTER, type World, reportedCalls, runNode, script, startRefusingPort, startWorld } from './child';

/** The application's own SDK. It has `exported()` spans, and `counted()` calls. */
const SDK = `const { context, metrics, propagation } = require('@opentelemetry/api');
  const tracing = require('@opentelemetry/sdk-trace-base');
  const { MeterProvider, MetricReader } = require('@opentelemetry/sdk-metrics');
  const { AsyncLocalStorageContextManager } = require('@opentelemetry/context-async-hooks');
  const exporter = new tracing.InMemorySpanExporter();
  const reader = new (class extends MetricReader { async onForceFlush() {} async onShutdown() {} })();
  const provider = new tracing.BasicTracerProvider({ spanProcessors: [new tracing.BatchSpanProcessor(exporter)] });
  const startTracing = () => trace.setGlobalTracerProvider(provider);
  const startMetrics = () => metrics.setGlobalMeterProvider(new MeterProvider({ readers: [reader] }));
  const exported = () => exporter.getFinishedSpans().map(({ name }) => name).join();
  const counted = async () => (await reader.collect()).resourceMetrics.scopeMetrics
    .flatMap((scope) => scope.metrics).find(({ descriptor }) => descriptor.name === 'apidepth.call.duration')
    ?.dataPoints[0].value.count;`;

describe("joining the application's SDK", () => {
  let world: World;
  beforeEach(async () => (world = await startWorld()));
  afterEach(() => world.close());

  async function run(body: string, env: object, flags = REGISTER) {
    const { code, stdout, stderr } = await runNode([...flags, ...script(SDK + body)], { ...env });
    assert.equal(code, 0, stderr);
    return { stdout: stdout.trim(), stderr };
  }

  it('withdraws the report, and flushes that SDK only when asked', async () => {
    const body = `console.log(startTracing(), startMetrics()); await call();
      console.log(exported() === '', await counted());
      await startApidepth().flush();
      console.log(exported());`;
    assert.deepEqual(await run(body, world.env.base), {
      stdout: 'true true\ntrue 1\nGET /orders/:id',
      stderr: '',
    });
  });

  it('withdraws the report for a meter provider alone', async () => {
    const { stdout, stderr } = await run(
      'startMetrics(); await call(); console.log(await counted())',
      world.env.base,
    );
    assert.deepEqual([stdout, reportedCalls(stderr), stderr], ['1', [], '']);
  });

  it('keeps the last flush when the report is withdrawn', async () => {
    const { APIDEPTH_API_KEY: KEY, ...env } = world.env.toApidepth;
    await run('startApidepth({ apiKey: process.env.KEY }); startTracing(); await call()', { ...env, KEY });
    assert.equal(world.collector.events.length, 1);
  });

  it('joins no SDK that starts after shutdown', async () => {
    const body = `await startApidepth().shutdown(); startTracing(); await call();
      await provider.forceFlush();
      console.log(exported());`;
    assert.deepEqual(await run(body, world.env.toOtlp), { stdout: '', stderr: '' });
  });

  it('hands over what it has started itself, and goes on feeding Apidepth', async () => {
    const body = `const early = trace.getTracer('shop');
      await call();
      console.log(startTracing(), startMetrics(), context.setGlobalContextManager(new AsyncLocalStorageContextManager()));
      early.startSpan('checkout').end();
      await call();
      await provider.forceFlush();
      console.log(exported(), await counted(), propagation.fields().length);`;
    assert.deepEqual(await run(body, world.env.toBoth), {
      stdout: 'true true true\ncheckout,GET /orders/:id 1 0',
      stderr: '',
    });
    assert.deepEqual([world.otlp.spans.length, world.collector.events.length], [1, 2]);
  });

  it('cleans the spans of other instrumentations in an SDK that started first, until shutdown', async () => {
    const body = `startTracing();
      const { shutdown } = startApidepth();
      const request = () => trace.getTracer('theirs').startSpan('GET', {
        kind: 2, attributes: { 'url.full': process.env.VENDOR_URL, 'http.request.method': 'GET' } }).end();
      request();
      await shutdown();
      console.log(exported());
      request();
      await call();
      await provider.forceFlush();
      console.log(exported());`;
    assert.deepEqual(await run(body, world.env.toOtlp, []), {
      stdout: 'GET /orders/:id\nGET /orders/:id,GET',
      stderr: '',
    });
    assert.equal(world.otlp.spans.length, 0);
  });

  it("sends each event once if the SDK has Apidepth's exporter", async () => {
    const body = `const exporting = new tracing.SimpleSpanProcessor(new (require('apidepth-otel').ApidepthExporter)());
      trace.setGlobalTracerProvider(new tracing.BasicTracerProvider({ spanProcessors: [exporting] }));
      await call();
      await startApidepth().flush();`;
    await run(body, world.env.toApidepth);
    assert.equal(world.collector.events.length, 1);
  });

  it('says so if the provider takes no processor, and still exports the calls', async () => {
    const body = `trace.setGlobalTracerProvider({ getTracer: (name) => provider.getTracer(name) });
      await call();
      await provider.forceFlush();
      console.log(exported());`;
    const { stdout, stderr } = await run(body, world.env.toOtlp);
    assert.match(stderr, /^apidepth-otel: The application's tracer provider takes no span processor.*\n$/);
    assert.deepEqual([stdout, world.vendorSpans().length], ['GET /orders/:id', 1]);
  });

  it("keeps the application's own propagator, and frees the API at shutdown", async () => {
    const body = `propagation.setGlobalPropagator({ inject() {}, extract: (active) => active, fields: () => ['theirs'] });
      const { shutdown } = startApidepth();
      const isRecording = () => trace.getTracer('shop').startSpan('checkout').isRecording();
      console.log(propagation.fields().join(), isRecording());
      await shutdown();
      console.log(Reflect.get(globalThis, Symbol.for('opentelemetry.js.api.1')).trace);`;
    assert.equal((await run(body, world.env.toOtlp, [])).stdout, 'theirs true\nundefined');
  });

  it("draws no complaint from the API beside the application's context manager and propagator", async () => {
    const body = `require('@opentelemetry/api').diag.setLogger({ error: console.log });
      context.setGlobalContextManager(new AsyncLocalStorageContextManager());
      propagation.setGlobalPropagator({ inject() {}, extract: (active) => active, fields: () => [] });
      startApidepth();`;
    assert.equal((await run(body, world.env.toOtlp, [])).stdout, '');
  });

  it("frees its Prometheus port for the application's meter provider", async () => {
    const { port } = await startRefusingPort();
    const body = `const answers = () => fetch('http://127.0.0.1:${port}/metrics').then(({ ok }) => ok, () => false);
      while (!(await answers()));
      startMetrics();
      for (let tries = 0; tries < 200 && (await answers()); tries++) await new Promise((go) => setTimeout(go, 25));
      console.log(await answers());`;
    const prometheus = {
      OTEL_METRICS_EXPORTER: 'prometheus',
      OTEL_EXPORTER_PROMETHEUS_HOST: '127.0.0.1',
      OTEL_EXPORTER_PROMETHEUS_PORT: port,
    };
    assert.equal((await run(body, { ...world.env.base, ...prometheus })).stdout, 'false');
  });

  it("shows the application's processors only clean spans", async () => {
    const body = `const print = ({ attributes }) => console.log(attributes['url.full'].includes('hunter2'));
      const theirs = { onStart() {}, onEnding: print, onEnd: print, async forceFlush() {} };
      trace.setGlobalTracerProvider(new tracing.BasicTracerProvider({ spanProcessors: [theirs] }));
      trace.getTracer('theirs').startSpan('GET', {
        kind: 2, attributes: { 'url.full': process.env.VENDOR_URL, 'http.request.method': 'GET' } }).end();`;
    assert.match((await run(body, world.env.toOtlp)).stdout, /^false(\nfalse)?$/);
  });

  it('no longer stands in once the application has disabled the API', async () => {
    const body = `trace.disable(); startMetrics();
      console.log(trace.getTracer('shop').startSpan('checkout').isRecording());`;
    assert.equal((await run(body, world.env.toOtlp)).stdout, 'false');
  });

  it('says nothing of a missing destination once an SDK has been joined', async () => {
    assert.equal((await run('startApidepth(); startTracing(); await call()', world.env.base, [])).stderr, '');
  });
});
