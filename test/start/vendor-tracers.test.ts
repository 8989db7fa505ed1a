import assert from 'node:assert/strict';
import { startHttpServer } from '../support/server';
import { REGISTER, type World, runNode, script, startWorld } from './child';

const ANTHROPIC = `const { context, propagation } = require('@opentelemetry/api');
  const { Anthropic } = require('@anthropic-ai/sdk');
  const client = new Anthropic({ apiKey: 'made-up', baseURL: process.env.AI_URL });
  const ask = () => client.messages.create({ model: 'claude-test', max_tokens: 1, messages: [] });`;

describe("a vendor's SDK that traces itself", () => {
  let world: World;
  let vendor: Awaited<ReturnType<typeof startHttpServer>>;
  let sent: string[][];
  beforeEach(async () => {
    sent = [];
    world = await startWorld();
    vendor = await startHttpServer(({ headers }, response) => {
      sent.push(Object.keys(headers).filter((name) => /^trace|^baggage/.test(name)));
      response.setHeader('content-type', 'application/json').end('{"id":"msg_private","content":[]}');
    });
  });
  afterEach(() => Promise.all([world.close(), vendor.close()]));

  async function run(body: string, env = {}) {
    const { code, stdout, stderr } = await runNode([...REGISTER, ...script(body)], {
      ...world.env.toOtlp,
      AI_URL: `http://127.0.0.1:${vendor.port}`,
      APIDEPTH_EXTRA_VENDORS: `ai=127.0.0.1:${vendor.port}`,
      ...env,
    });
    assert.deepEqual([code, stderr], [0, '']);
    return stdout;
  }

  it("sends no trace headers and exports no id, and its calls stay in the application's trace", async () => {
    await run(`${ANTHROPIC} await ask();
      const baggage = propagation.createBaggage({ user: { value: '7' } });
      await context.with(propagation.setBaggage(context.active(), baggage), () =>
        trace.getTracer('shop').startActiveSpan('checkout', (span) => ask().then(() => span.end())));`);
    const checkout = world.otlp.spans.find(({ name }) => name === 'checkout');
    assert.deepEqual(sent, [[], []]);
    assert.equal(world.otlp.spans.length, 3);
    assert.deepEqual(
      world.vendorSpans().map(({ parentSpanId }) => parentSpanId),
      [undefined, checkout.spanId],
    );
    assert.doesNotMatch(JSON.stringify(world.otlp.spans), /msg_private/);
  });

  it('gets our trace header if the user names the vendor', async () => {
    await run(`${ANTHROPIC} await ask()`, { APIDEPTH_PROPAGATE_TO: 'ai' });
    assert.deepEqual([sent, world.otlp.spans.length], [[['traceparent']], 1]);
  });

  it('is silent under each known name, until the application has a tracer of its own', async () => {
    const stdout = await run(`const { propagation, context, SpanKind } = require('@opentelemetry/api');
      const tracers = ['com.anthropic.sdk.typescript.bedrock', 'mistralai_sdk_tracer', '@google-cloud/firestore',
        'cloud.google.com/nodejs/spanner', 'anthropic-service'].map((name) => trace.getTracer(name));
      const look = (span) => {
        const headers = {};
        propagation.inject(context.active(), headers);
        return Number(span.isRecording()) + '' + Object.keys(headers).length;
      };
      trace.getTracer('shop').startActiveSpan('checkout', () => {
        console.log(...tracers.map((tracer) => tracer.startActiveSpan('request', { kind: SpanKind.CLIENT }, look)));
        console.log(tracers[0].startActiveSpan('tool', look));
      });
      trace.setGlobalTracerProvider(new (require('@opentelemetry/sdk-trace-base').BasicTracerProvider)());
      console.log(tracers.every((tracer) => tracer.startSpan('request').isRecording()));`);
    assert.equal(stdout, '00 00 00 00 11\n01\ntrue\n');
  });

  it("leaves the application's propagation and metrics through the API as they are", async () => {
    const stdout = await run(`const { propagation, context, metrics } = require('@opentelemetry/api');
      const traceparent = '00-' + 'a'.repeat(32) + '-' + 'b'.repeat(16) + '-01';
      metrics.getMeter('shop').createCounter('carts').add(1);
      console.log(trace.getSpanContext(propagation.extract(context.active(), { traceparent })).spanId, ...propagation.fields());`);
    assert.equal(stdout, `${'b'.repeat(16)} traceparent tracestate baggage\n`);
    assert.ok(world.otlp.metrics.some(({ name }) => name === 'carts'));
  });
});
