// What the Collector does with spans, whoever sent them.
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { locate } from '../../scripts/stack/locate';
import { startFleet } from './fleet';
import { eventually, kill, Stack } from './stack';

const keyValues = (attributes: Record<string, string>) =>
  Object.entries(attributes).map(([key, stringValue]) => ({ key, value: { stringValue } }));

/** Sends one span for each set of attributes, and returns their ids once the Collector has accepted them. */
async function send(url: string, resource: Record<string, string>, attributeSets: Record<string, string>[]) {
  const now = `${Date.now() - 1000}000000`;
  const spans = attributeSets.map((attributes) => ({
    traceId: randomBytes(16).toString('hex'),
    spanId: randomBytes(8).toString('hex'),
    name: 'GET /v1/charges/:id',
    kind: 3,
    startTimeUnixNano: now,
    endTimeUnixNano: now,
    attributes: keyValues(attributes),
  }));
  const response = await fetch(`${url}/v1/traces`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({
      resourceSpans: [{ resource: { attributes: keyValues(resource) }, scopeSpans: [{ spans }] }],
    }),
  });
  assert.deepEqual([response.status, await response.json()], [200, { partialSuccess: {} }]);
  return spans.map((span) => span.spanId);
}

describe('the Collector and Jaeger', function () {
  this.timeout(300_000);
  let stack: Stack;
  let jaeger: Awaited<ReturnType<Stack['jaeger']>>;
  let collector: Awaited<ReturnType<Stack['collector']>>;

  before(function () {
    this.timeout(0);
    locate('otelcol-contrib');
    locate('jaeger');
  });
  beforeEach(async () => {
    stack = new Stack();
    jaeger = await stack.jaeger();
    collector = await stack.collector(jaeger.otlpAddress);
  });
  afterEach(() => stack.stop());

  /** Waits until Jaeger has exactly these spans, and returns them in the same order. */
  const arrival = (service: string, ids: string[]) =>
    eventually(async () => {
      const found = new Map<string, any>(
        (await jaeger.findSpans(service)).map((span) => [span.spanID, span]),
      );
      assert.equal(found.size, ids.length);
      return ids.map((id) => found.get(id) ?? assert.fail(`span ${id} is missing`));
    });

  it('strip queries, credentials and headers from vendor spans, and leave other spans alone', async () => {
    await Promise.all([jaeger.start(), collector.start()]);
    const leaky = {
      'url.full': 'https://user:SECRET@x@api.stripe.com/v1/charges/:id?key=SECRET\nSECRET',
      'http.url': 'https://SECRET@api.stripe.com/@me#SECRET',
      'http.target': '/v1/charges/:id?key=SECRET',
      'url.query': 'key=SECRET',
      'url.fragment': 'SECRET',
      'url.original': '/v1/charges?key=SECRET',
      'http.request.header.authorization': 'Bearer SECRET',
      'http.response.header.set-cookie': 'SECRET',
    };
    const resource = { 'service.name': 'leaky', 'process.command_args': '--key=SECRET' };
    const vendorOnly = { 'apidepth.vendor': 'stripe' };
    const ids = await send(collector.httpUrl, resource, [{ ...leaky, ...vendorOnly }, leaky, vendorOnly]);

    const [vendor, other, bare] = await arrival('leaky', ids);
    assert.doesNotMatch(JSON.stringify(vendor), /SECRET/);
    assert.equal(vendor.attributes['url.full'], 'https://api.stripe.com/v1/charges/:id');
    assert.equal(vendor.attributes['http.url'], 'https://api.stripe.com/@me');
    assert.equal(vendor.attributes['http.target'], '/v1/charges/:id');
    for (const [key, value] of Object.entries(leaky)) {
      assert.equal(other.attributes[key], value);
      assert.equal(bare.attributes[key], undefined);
    }
  });

  it("keep an MCP call's method and tool, and the tokens written to a cache", async () => {
    await Promise.all([jaeger.start(), collector.start()]);
    const attributes = {
      'apidepth.vendor': 'stripe',
      'mcp.method.name': 'tools/call',
      'gen_ai.tool.name': 'search',
      'gen_ai.usage.cache_creation.input_tokens': '2000',
    };
    const [span] = await arrival(
      'agent',
      await send(collector.httpUrl, { 'service.name': 'agent' }, [attributes]),
    );
    for (const [key, value] of Object.entries(attributes)) assert.equal(span.attributes[key], value);
  });

  it('name an instance by host and pid only when it has no id', async () => {
    await Promise.all([jaeger.start(), collector.start()]);
    const resource = { 'service.name': 'shop', 'host.name': 'web-1', 'process.pid': '7' };
    const ids = [
      ...(await send(collector.httpUrl, resource, [{}])),
      ...(await send(collector.httpUrl, { ...resource, 'service.instance.id': 'mine' }, [{}])),
    ];
    const spans = await arrival('shop', ids);
    assert.deepEqual(
      spans.map((span) => span.resource['service.instance.id']),
      ['web-1:7', 'mine'],
    );
  });

  it('get every failed call at a low sampleRate with keepFailures', async () => {
    await Promise.all([jaeger.start(), collector.start()]);
    const sampling = { APIDEPTH_SAMPLE_RATE: '0.000000001', APIDEPTH_KEEP_FAILURES: 'true' };
    const fleet = await startFleet(stack, [{ ...sampling, OTEL_EXPORTER_OTLP_ENDPOINT: collector.httpUrl }]);
    await fleet.close();
    const spansOf = (vendor: string) => jaeger.findSpans('shop', { 'apidepth.vendor': vendor });
    await eventually(async () => assert.equal((await spansOf('twilio')).length, fleet.served.twilio));
    assert.deepEqual(await spansOf('stripe'), []);
  });

  it('deliver every accepted span after Jaeger was down and the Collector was killed twice', async () => {
    const accepted: string[] = [];
    async function sendBatches(batches: number, size: number, padding = '') {
      for (let batch = 0; batch < batches; batch++) {
        const spans = Array.from({ length: size }, () => ({ 'apidepth.vendor': 'stripe', padding }));
        accepted.push(...(await send(collector.httpUrl, { 'service.name': 'durable' }, spans)));
      }
    }

    const [firstJaeger, firstCollector] = await Promise.all([jaeger.start(), collector.start()]);
    await sendBatches(2, 50);
    await arrival('durable', accepted);
    await kill(firstJaeger, 'SIGTERM');

    await sendBatches(20, 50);
    await kill(firstCollector, 'SIGKILL');
    const secondCollector = await collector.start();
    // One request larger than Jaeger takes in one message.
    await sendBatches(1, 500, 'x'.repeat(10_000));
    await sendBatches(8, 50);
    await kill(secondCollector, 'SIGKILL');

    await collector.start();
    await jaeger.start();
    assert.equal((await arrival('durable', accepted)).length, 2000);
  });
});
