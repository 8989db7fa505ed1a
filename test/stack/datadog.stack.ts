// The manual's two ways to give Datadog a `resource.name`, as written. Jaeger stands where Datadog would.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { locate } from '../../scripts/stack/locate';
import { startHttpServer } from '../support/server';
import { snippet } from '../support/snippets';
import { eventually, Stack } from './stack';

const CALLS = `
  const { trace } = await import('@opentelemetry/api');
  const call = async (host, path, init) =>
    (await fetch('http://' + host + ':' + process.env.VENDOR_PORT + path, init)).text();
  await call('api.stripe.com', '/v1/charges/ch_3MmlLrLkdIwHu7ix');
  await call('dynamodb.us-east-1.amazonaws.com', '/', {
    method: 'POST',
    headers: { 'x-amz-target': 'DynamoDB_20120810.PutItem' },
  });
  trace.getTracer('shop').startSpan('checkout').end();`;

describe('endpoints in Datadog', function () {
  this.timeout(300_000);
  let stack: Stack;

  before(function () {
    this.timeout(0);
    locate('otelcol-contrib');
    locate('jaeger');
  });
  beforeEach(() => void (stack = new Stack()));
  afterEach(() => stack.stop());

  async function expectResourceNames(start: string, collectorConfig?: string) {
    const jaeger = await stack.jaeger();
    const collector = await stack.collector(jaeger.otlpAddress, [], collectorConfig);
    await Promise.all([jaeger.start(), collector.start()]);
    const vendor = await startHttpServer((request, response) =>
      request.resume().on('end', () => response.end()),
    );
    vendor.server.unref();
    const application = stack.node(
      ['--import=tsx', '--import=./test/support/loopback.ts', '--input-type=module', '-e', start + CALLS],
      {
        VENDOR_PORT: String(vendor.port),
        OTEL_SERVICE_NAME: 'shop',
        OTEL_EXPORTER_OTLP_ENDPOINT: collector.httpUrl,
      },
    );
    assert.deepEqual(await once(application, 'exit'), [0, null]);
    await eventually(async () => {
      const spans = await jaeger.findSpans('shop');
      assert.deepEqual(
        Object.fromEntries(spans.map((span) => [span.operationName, span.attributes['resource.name']])),
        {
          'GET /v1/charges/:id': 'GET /v1/charges/:id',
          'DynamoDB.PutItem': 'DynamoDB.PutItem',
          checkout: undefined,
        },
      );
    }, 30_000);
  }

  it('are named by the callHook', () => expectResourceNames(snippet('docs/pipeline.md', 'datadog.mjs')));

  it("are named by the Collector's processor, under register", () =>
    expectResourceNames(
      "import 'apidepth-otel/register';",
      snippet('docs/pipeline.md', 'transform/datadog'),
    ));
});
