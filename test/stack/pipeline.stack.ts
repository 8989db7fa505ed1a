// From three application processes to Jaeger, Prometheus and the dashboard.
import assert from 'node:assert/strict';
import { locate } from '../../scripts/stack/locate';
import * as attributeNames from '../../src/base/attributes';
import { startHttpServer } from '../support/server';
import { dashboard, readYaml, recordingRules } from './files';
import { REPLY_USD, SECRET, startFleet, type Fleet } from './fleet';
import { eventually, freeAddress, Stack, type Prometheus } from './stack';

const METRIC_NAMES = [
  'apidepth_call_active',
  'apidepth_call_duration_seconds_bucket',
  'apidepth_call_duration_seconds_count',
  'apidepth_call_duration_seconds_sum',
  'apidepth_call_retries_total',
  'apidepth_call_stalled_total',
  'apidepth_call_unpriced_total',
  'apidepth_circuit_state',
  'apidepth_connection_duration_seconds_bucket',
  'apidepth_connection_duration_seconds_count',
  'apidepth_connection_duration_seconds_sum',
  'apidepth_cost_total',
  'apidepth_ratelimit_limit',
  'apidepth_ratelimit_remaining',
  'apidepth_ratelimit_reset_seconds',
  'apidepth_tokens_cached_total',
  'apidepth_tokens_total',
  'apidepth_webhook_duration_seconds_bucket',
  'apidepth_webhook_duration_seconds_count',
  'apidepth_webhook_duration_seconds_sum',
];
/** Only the Collector probes, and makes metrics of spans. */
const FROM_COLLECTOR = /probe:|httpcheck_|traces_span_/;

const ON_METRICS_ONLY = ['apidepth.phase', 'apidepth.ratelimit.quota', 'apidepth.circuit.state'];
const SPAN_ATTRIBUTES = [
  ...Object.values(attributeNames).filter(
    (name) => name.startsWith('apidepth.') && !ON_METRICS_ONLY.includes(name),
  ),
  'error.type',
  'gen_ai.operation.name',
  'gen_ai.provider.name',
  'gen_ai.request.model',
  'gen_ai.response.finish_reasons',
  'gen_ai.response.time_to_first_chunk',
  'gen_ai.usage.cache_read.input_tokens',
  'gen_ai.usage.input_tokens',
  'gen_ai.usage.reasoning.output_tokens',
  'http.request.method',
  'http.request.resend_count',
  'http.response.status_code',
  'peer.service',
  'server.address',
  'server.port',
  'server.service.name',
  'url.full',
  'url.template',
];

let stack: Stack;
let fleet: Fleet;
let prometheus: Prometheus;

async function stopAll() {
  try {
    await fleet?.close();
  } finally {
    await stack?.stop();
  }
}

const hasData = (query: string) =>
  eventually(async () => {
    const samples = await prometheus.query(query);
    assert.ok(
      samples.some(({ value }) => Number.isFinite(value)),
      `no data for ${query}`,
    );
  });

/** What must hold whichever way the metrics came. The last tests stop the traffic. */
function testMetrics(expected: (query: string) => boolean = () => true) {
  it('gives Prometheus the documented metric names', () =>
    eventually(async () => {
      const names = await prometheus.api('label/__name__/values');
      assert.deepEqual(
        names.filter((name) => name.startsWith('apidepth_')),
        METRIC_NAMES,
      );
    }));

  it('gives data to every recording rule that needs no history', async () => {
    // No call of this fleet times out. The scenarios of the rules have some.
    for (const { record } of recordingRules)
      if (expected(record) && !/:usual_|_timeouts:/.test(record)) await hasData(record);
    const { groups } = await prometheus.api('rules');
    assert.deepEqual(
      groups.flatMap((group) => group.rules).filter((rule) => rule.lastError),
      [],
    );
  });

  it('gives data to every query of the dashboard', async () => {
    const vendor = dashboard.templating.list.find((variable) => variable.name === 'vendor');
    const [, series, label] = /^label_values\((.+), (\w+)\)$/.exec(vendor.query)!;
    const choices = await prometheus.api(`label/${label}/values`, { 'match[]': series });
    assert.deepEqual(choices, Object.keys(fleet.served).sort());

    const queries = dashboard.panels.flatMap((panel) => panel.targets ?? []).map((target) => target.expr);
    assert.ok(queries.length > 0);
    for (const query of queries.filter(expected))
      if (!query.includes(':usual_')) await hasData(query.replaceAll('$vendor', vendor.allValue));
  });

  it('keeps operations and models apart, and finds our own stalls and failing handler', async () => {
    await hasData(
      'endpoint:apidepth_warm_seconds:p95_5m{url_template="/graphql", apidepth_operation="Viewer"}',
    );
    await hasData(
      'quota:apidepth_remaining:min{apidepth_vendor="openai", gen_ai_request_model="gpt-4o-mini"}',
    );
    await hasData(
      'model:apidepth_tokens:rate5m{gen_ai_request_model="gpt-4o-mini", gen_ai_token_type="output"} > 0',
    );
    await hasData('ALERTS{alertname="InstanceStalled", apidepth_vendor="github"}');
    await hasData('ALERTS{alertname="WebhookHandlerFailing", apidepth_vendor="stripe"}');
  });

  it('tells a vendor that fails everywhere from an instance that fails alone', () =>
    eventually(async () => {
      const verdicts = await prometheus.query('ALERTS{verdict!="", alertname=~".*Failing.+"}');
      assert.deepEqual(verdicts.map(({ labels }) => `${labels.apidepth_vendor}: ${labels.verdict}`).sort(), [
        'resend: us',
        'twilio: vendor',
      ]);
    }));

  it('lets no secret into a label', async () => {
    const series = await prometheus.api('series', { 'match[]': '{__name__=~".+"}' });
    assert.ok(series.some((labels) => labels.url_template === '/v1/charges/:id'));
    assert.deepEqual(
      series.filter((labels) => JSON.stringify(labels).includes(SECRET)),
      [],
    );
  });

  it('counts exactly the calls that were made, by three instances', async () => {
    await fleet.stopTraffic();
    await eventually(async () => {
      const counts = await prometheus.query(
        'sum by (apidepth_vendor) (apidepth_call_duration_seconds_count)',
      );
      assert.deepEqual(
        Object.fromEntries(counts.map(({ labels, value }) => [labels.apidepth_vendor, value])),
        fleet.served,
      );
    });
    assert.equal(
      (await prometheus.query('count by (instance) (apidepth_call_duration_seconds_count)')).length,
      3,
    );
  });

  it('adds up the cost, the cached tokens and the unpriced calls', async () => {
    await fleet.stopTraffic();
    // Of a round's three calls to OpenAI, one is throttled, one has a cost and one is unpriced.
    const rounds = fleet.served.openai / 3;
    const total = (name: string) =>
      `sum(${name}{apidepth_vendor="openai", gen_ai_request_model="gpt-4o-mini"})`;
    await hasData(`abs(${total('apidepth_cost_total')} - ${rounds * REPLY_USD}) < 1e-9`);
    await hasData(`${total('apidepth_tokens_cached_total')} == ${rounds * 35}`);
    await hasData(`${total('apidepth_call_unpriced_total')} == ${rounds}`);
  });
}

describe('pushing to the Collector', function () {
  this.timeout(400_000);
  let jaeger: Awaited<ReturnType<Stack['jaeger']>>;

  before(async function () {
    this.timeout(0);
    for (const name of ['otelcol-contrib', 'jaeger', 'prometheus'] as const) locate(name);
    stack = new Stack();
    const prometheusAddress = await freeAddress();
    jaeger = await stack.jaeger(prometheusAddress);
    const probed = await startHttpServer((_request, response) => response.writeHead(401).end());
    probed.server.unref();
    const collector = await stack.collector(jaeger.otlpAddress, [
      `http://127.0.0.1:${probed.port}/?key=${SECRET}#stripe`,
      `http://${await freeAddress()}/?key=${SECRET}#twilio`,
    ]);
    await Promise.all([jaeger.start(), collector.start()]);
    prometheus = await stack.startPrometheus({ collectors: [collector.metricsAddress] }, prometheusAddress);
    const often = { OTEL_METRIC_EXPORT_INTERVAL: '2000', OTEL_METRIC_EXPORT_TIMEOUT: '2000' };
    // NodeSDK's own detectors give no instance id, and export the command line, where the secret also is.
    const stock = { ...often, OTEL_NODE_RESOURCE_DETECTORS: 'env,process,host' };
    fleet = await startFleet(stack, [
      { ...often, OTEL_EXPORTER_OTLP_ENDPOINT: collector.httpUrl },
      { ...stock, OTEL_EXPORTER_OTLP_ENDPOINT: collector.httpUrl, OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json' },
      { ...stock, OTEL_EXPORTER_OTLP_ENDPOINT: collector.grpcUrl, OTEL_EXPORTER_OTLP_PROTOCOL: 'grpc' },
    ]);
  });
  after(stopAll);

  testMetrics();

  it('shows every call in Jaeger by vendor, with every attribute and no secret', async () => {
    await fleet.stopTraffic();
    const seen = new Set<string>();
    for (const [vendor, count] of Object.entries(fleet.served)) {
      const spans = await eventually(async () => {
        const found = await jaeger.findSpans('shop', { 'apidepth.vendor': vendor });
        assert.equal(found.length, count, `spans of ${vendor}`);
        return found;
      });
      assert.equal(new Set(spans.map((span) => span.resource['service.instance.id'])).size, 3);
      for (const span of spans) {
        assert.doesNotMatch(JSON.stringify(span), new RegExp(SECRET));
        assert.equal(
          span.operationName,
          `${span.attributes['http.request.method']} ${span.attributes['url.template']}`,
        );
        for (const name of Object.keys(span.attributes)) seen.add(name);
      }
    }
    assert.deepEqual(
      SPAN_ATTRIBUTES.filter((name) => !seen.has(name)),
      [],
    );
  });

  it("fills Jaeger's Monitor tab with the rate, errors and duration of each endpoint", () =>
    eventually(async () => {
      async function latest(kind: string, more = {}) {
        const range = { lookback: '60000', step: '5000', ratePer: '600000' };
        const parameters = {
          service: 'shop',
          spanKind: 'client',
          groupByOperation: 'true',
          ...range,
          ...more,
        };
        const { metrics } = await jaeger.api(`metrics/${kind}`, parameters);
        return Object.fromEntries(
          metrics.map(({ labels, metricPoints }) => [
            labels.find(({ name }) => name === 'operation').value,
            metricPoints.at(-1).gaugeValue.doubleValue,
          ]),
        );
      }
      const [calls, errors, p95] = [
        await latest('calls'),
        await latest('errors'),
        await latest('latencies', { quantile: '0.95' }),
      ];
      const twilio = Object.keys(calls).find((name) => name.includes('Messages'))!;
      assert.ok(
        calls['GET /v1/charges/:id'] > calls['POST /graphql'] && calls['POST /graphql'] > 0,
        JSON.stringify(calls),
      );
      assert.deepEqual([errors[twilio], errors['GET /v1/charges/:id'] ?? 0], [1, 0]);
      assert.ok(p95['POST /graphql'] > 100, JSON.stringify(p95));
    }));

  it('leads from a slow point on the dashboard to its trace', async () => {
    const { expr } = dashboard.panels
      .flatMap((panel) => panel.targets ?? [])
      .find((target) => target.exemplar);
    const [datasource] = readYaml(
      'otel-collector/grafana/provisioning/datasources/datasources.yaml',
    ).datasources;
    const [link] = datasource.jsonData.exemplarTraceIdDestinations;
    await eventually(async () => {
      const found = await prometheus.api('query_exemplars', { query: expr.replace('$vendor', 'github') });
      const slow = found.flatMap(({ exemplars }) => exemplars).find(({ value }) => value >= 200);
      const [{ spans }] = (await jaeger.api(`traces/${slow.labels[link.name]}`)).data;
      assert.ok(Math.abs(spans[0].duration / 1000 - slow.value) < 1);
    });
  });

  it('takes a 401 to a probe for a live vendor, and no answer for a dead one', async () => {
    await hasData('probe:apidepth_up:max{apidepth_vendor="stripe"} == 1');
    await hasData('ALERTS{alertname="VendorProbeFailing", apidepth_vendor="twilio"}');
  });

  it('lets rate() see the first failure of its kind, on Prometheus 3', async () => {
    const { version } = await prometheus.api('status/buildinfo');
    const series = 'apidepth_call_duration_seconds_count{error_type="500"}';
    await fleet.failOnce();
    // Prometheus 2, when it is the one on PATH, sees the series begin at 1.
    await hasData(version.startsWith('2.') ? `${series} == 1` : `rate(${series}[5m]) > 0`);
  });
});

describe('scraping the processes', function () {
  this.timeout(400_000);

  before(async function () {
    this.timeout(0);
    locate('prometheus');
    stack = new Stack();
    const applications = [await freeAddress(), await freeAddress(), await freeAddress()];
    fleet = await startFleet(
      stack,
      applications.map((address) => ({
        OTEL_TRACES_EXPORTER: 'none',
        OTEL_METRICS_EXPORTER: 'prometheus',
        OTEL_EXPORTER_PROMETHEUS_HOST: address.split(':')[0],
        OTEL_EXPORTER_PROMETHEUS_PORT: address.split(':')[1],
      })),
    );
    prometheus = await stack.startPrometheus({ applications });
  });
  after(stopAll);

  testMetrics((query) => !FROM_COLLECTOR.test(query));
});
