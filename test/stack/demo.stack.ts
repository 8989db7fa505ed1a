import assert from 'node:assert/strict';
import { locate } from '../../scripts/stack/locate';
import { compose, readText } from './files';
import { eventually, kill, Stack } from './stack';

describe("the demo profile's command", function () {
  this.timeout(300_000);
  let stack: Stack;

  before(function () {
    this.timeout(0);
    for (const name of ['otelcol-contrib', 'jaeger', 'prometheus'] as const) locate(name);
    stack = new Stack();
  });
  after(() => stack?.stop());

  it('feeds Jaeger and Prometheus, also with the cost of its AI calls', async () => {
    const { build, environment } = compose.services.demo;
    const [program, ...args] = JSON.parse(/^CMD (.+)$/m.exec(readText(build.dockerfile))![1]);
    assert.equal(program, 'node');

    const jaeger = await stack.jaeger();
    const collector = await stack.collector(jaeger.otlpAddress);
    await Promise.all([jaeger.start(), collector.start()]);
    const prometheus = await stack.startPrometheus({ collectors: [collector.metricsAddress] });
    const demo = stack.node(args, { ...environment, OTEL_EXPORTER_OTLP_ENDPOINT: collector.httpUrl });
    try {
      for (const vendor of ['stripe', 'openai', 'github']) {
        await eventually(async () => {
          const calls = `apidepth_call_duration_seconds_count{job="demo", apidepth_vendor="${vendor}"}`;
          assert.ok((await prometheus.query(calls)).length > 0, `no metrics of ${vendor}`);
          const spans = await jaeger.findSpans('demo', { 'apidepth.vendor': vendor });
          assert.ok(spans.length > 0, `no spans of ${vendor}`);
        });
      }
      await eventually(async () => {
        for (const rule of ['model:apidepth_cost:rate5m', 'model:apidepth_cached_tokens:ratio_rate5m']) {
          const query = `${rule}{apidepth_vendor="openai", gen_ai_request_model="gpt-4o-mini"} > 0`;
          assert.equal((await prometheus.query(query)).length, 1, `no data for ${query}`);
        }
      });
      assert.equal(demo.exitCode, null);
    } finally {
      // It has children of its own, which SIGKILL would leave running.
      await kill(demo, 'SIGTERM');
    }
  });
});
