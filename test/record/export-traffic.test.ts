import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { ApidepthSpanProcessor } from '../../src';
import { useScriptedVendor } from '../support/scripted-vendor';
import { startTelemetry, useTelemetry } from '../support/telemetry';
import { until } from '../support/until';

const post = async (url: string) => (await fetch(url, { method: 'POST', body: '{}' })).text();

describe('traffic that carries telemetry', () => {
  const vendor = useScriptedVendor();
  const at = (url: string) => url.replace(/^[^/]+/, (host) => vendor.origin(host));

  const ANY_API = [
    'api.smith.langchain.com/runs/multipart',
    'cloud.langfuse.com/api/public/ingestion',
    'us.i.posthog.com/batch/',
    'api.datadoghq.com/api/v2/logs',
    'hooks.slack.com/services/T0/B0/x',
  ];
  for (const url of ANY_API) {
    it(`to ${url} is recorded, unless one of our spans has caused it`, async () => {
      let ended = 0;
      const exports: Promise<unknown>[] = [];
      // It sends later, and does not suppress tracing.
      const exporter = {
        onStart() {},
        onEnd() {
          if (++ended < 5) exports.push(sleep(1).then(() => post(at(url))));
        },
        async forceFlush() {},
        async shutdown() {},
      };
      const options = { captureUnknownHosts: true };
      const spanProcessors = [new ApidepthSpanProcessor(options), exporter];
      const telemetry = startTelemetry('both', { options, sdk: { spanProcessors } });
      try {
        await post(at(url));
        await until(() => exports[0]?.then(() => true), 'the export');
        assert.deepEqual([ended, vendor.requests.length], [1, 2]);
      } finally {
        await telemetry.stop();
      }
    });
  }

  describe("on a tracer's own timer", () => {
    const telemetry = useTelemetry('both', { options: { captureUnknownHosts: true } });

    it('is known by its protocol, on any host', async () => {
      const INTAKES = [
        'o1.ingest.us.sentry.io/api/42/envelope/?sentry_key=x',
        'trace.agent.datadoghq.com/api/v0.2/traces',
        'datadog-agent/v0.4/traces',
        'collector.newrelic.com/agent_listener/invoke_raw_method?method=span_event_data',
        'zipkin.example.com/api/v2/spans',
        'api.smith.langchain.com/otel/v1/traces',
        'cloud.langfuse.com/api/public/otel/v1/traces',
        'apm.example.com/intake/v2/events',
      ];
      const ORDINARY = ['sentry.io/api/0/organizations/acme/releases/', 'api.openai.com/v1/traces/ingest'];
      for (const url of [...INTAKES, ...ORDINARY]) await post(at(url));
      await (await fetch(at('api.example.com/v1/traces'))).text();
      const spans = await telemetry.expectSpans(3);
      assert.deepEqual(
        spans.map(({ attributes }) => attributes['server.address']),
        ['sentry.io', 'api.openai.com', 'api.example.com'],
      );
    });
  });
});
