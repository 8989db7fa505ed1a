import assert from 'node:assert/strict';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { context, createContextKey, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { version as undiciVersion } from 'undici/package.json';
import { LARGE_BODY_BYTES, type ScriptedVendor, startScriptedVendor } from '../support/scripted-vendor';
import {
  assertAttributes,
  INSTRUMENTED_SETUPS,
  durationMs,
  exportedText,
  type Setup,
  startTelemetry,
  type Telemetry,
} from '../support/telemetry';
import { until } from '../support/until';
import { type Client, type Transport, TRANSPORTS } from './clients';

interface Stage {
  vendor: ScriptedVendor;
  client: Client;
  telemetry: Telemetry;
  transport: Transport;
  /** Makes a call and reads its body. A failure is the scenario's point, so it is swallowed. */
  call: (url: string, init?: Parameters<Client['send']>[1]) => Promise<unknown>;
  /** Checks that there is one span besides those of `earlierCalls`, with this outcome and these attributes. */
  only: (outcome: string, attributes?: object, earlierCalls?: number) => Promise<any>;
}

const timing = (span, phase: string) => span.attributes[`apidepth.timing.${phase}_ms`];
const coldStarts = (spans) => spans.map((span) => span.attributes['apidepth.cold_start']);

const SCENARIOS: Record<string, (stage: Stage) => Promise<void>> = {
  async 'a success has every attribute'({ vendor, call, only }) {
    await call(vendor.charge(), { headers: { authorization: 'Bearer SECRET' } });
    const span = await only('success', {
      'apidepth.vendor': 'stripe',
      'server.service.name': 'stripe',
      'peer.service': 'stripe',
      'url.template': '/v1/charges/:id',
      'url.full': `${vendor.origin()}/v1/charges/:id`,
      'server.address': 'api.stripe.com',
      'server.port': vendor.port,
      'http.request.method': 'GET',
      'http.response.status_code': 200,
      'apidepth.cold_start': true,
      'error.type': undefined,
      'http.request.resend_count': undefined,
    });
    assert.equal(span.name, 'GET /v1/charges/:id');
    assert.equal(span.kind, SpanKind.CLIENT);
    const phases = ['queue', 'dns', 'tcp', 'tls'].map((phase) => timing(span, phase));
    // Any of them may be 0, where the process had no CPU all the while.
    assert.ok(
      phases.every((ms) => ms >= 0),
      phases.join(),
    );
    assert.ok(phases.reduce((sum, ms) => sum + ms) <= timing(span, 'ttfb') + 0.01);
  },

  async 'statuses give their outcomes'({ vendor, call, telemetry }) {
    for (const status of [204, 304, 404, 429, 503]) await call(vendor.charge(`status=${status}`));
    const spans = await telemetry.expectSpans(5);
    assert.deepEqual(
      spans.map(({ attributes, status }) => [
        attributes['apidepth.outcome'],
        attributes['error.type'],
        status.code,
      ]),
      [
        ['success', undefined, SpanStatusCode.UNSET],
        ['success', undefined, SpanStatusCode.UNSET],
        ['client_error', '404', SpanStatusCode.ERROR],
        ['rate_limited', '429', SpanStatusCode.ERROR],
        ['server_error', '503', SpanStatusCode.ERROR],
      ],
    );
  },

  async 'quota and retry headers are read'({ vendor, call, only }) {
    const quota = 'header=X-RateLimit-Limit-Requests:500&header=x-ratelimit-remaining-requests:499';
    await call(
      `${vendor.origin('api.openai.com')}/v1/chat/completions?${quota}&header=openai-processing-ms:7`,
      {
        method: 'POST',
        headers: { 'X-Stainless-Retry-Count': '2' },
      },
    );
    await only('success', {
      'http.request.method': 'POST',
      'http.request.resend_count': 2,
      'apidepth.ratelimit.limit': 500,
      'apidepth.ratelimit.remaining': 499,
      'apidepth.timing.server_ms': 7,
    });
  },

  async 'early hints are not the reply'({ vendor, call, only }) {
    await call(vendor.charge('act=hints&status=201'));
    await only('success', { 'http.response.status_code': 201 });
  },

  async 'a second call on the connection is warm'({ vendor, call, telemetry }) {
    await call(vendor.charge());
    await sleep(10);
    await call(vendor.charge());
    const spans = await telemetry.expectSpans(2);
    assert.deepEqual(coldStarts(spans), [true, false]);
    assert.equal(timing(spans[1], 'tls'), undefined);
  },

  async 'parallel calls are cold, and each has its own parent'({ vendor, call, telemetry, transport }) {
    const parents = await Promise.all(
      [200, 201, 202].map((status) =>
        telemetry.tracer.startActiveSpan('parent', async (parent) => {
          await call(vendor.charge(`status=${status}&delay=20`));
          assert.equal(trace.getActiveSpan(), parent);
          parent.end();
          return [status, parent.spanContext().spanId];
        }),
      ),
    );
    const spans = await telemetry.expectSpans(3);
    const seen = spans.map((span) => [
      span.attributes['http.response.status_code'],
      span.parentSpanContext.spanId,
    ]);
    assert.deepEqual(Object.fromEntries(seen), Object.fromEntries(parents));
    // undici 8 shows no further request until its first connection has settled on a protocol.
    const heldBack = transport.name === 'undici.fetch on HTTP/2' && Number.parseInt(undiciVersion) >= 8;
    assert.equal(coldStarts(spans).filter(Boolean).length, heldBack ? 1 : 3);
  },

  async 'a streamed reply has both its times'({ vendor, client, only }) {
    const startedAt = performance.now();
    const body = await client.send(vendor.charge('act=drip&delay=20'));
    const headersMs = performance.now() - startedAt;
    await text(body);
    const span = await only('success');
    assert.ok(timing(span, 'ttfb') >= 18 && timing(span, 'ttfb') <= headersMs);
    assert.ok(durationMs(span) >= 170);
  },

  async 'a late reader gets every byte'({ vendor, client, only }) {
    const body = await client.send(vendor.charge('act=large'));
    await sleep(120);
    assert.equal((await text(body)).length, LARGE_BODY_BYTES);
    await only('success');
  },

  async 'a refused connection is a network error'({ vendor, call, only }) {
    await vendor.close();
    await call(vendor.charge());
    await only('network_error', { 'error.type': 'ECONNREFUSED', 'http.response.status_code': undefined });
  },

  async 'a reset is a network error'({ vendor, call, only }) {
    await call(vendor.charge('act=reset'));
    await only('network_error');
  },

  async 'a body cut off is a network error'({ vendor, call, only }) {
    await call(vendor.charge('act=cut'));
    await only('network_error', { 'http.response.status_code': 200 });
  },

  async "the client's own timeout is a timeout"({ vendor, call, only }) {
    await call(vendor.charge());
    await call(vendor.charge('act=stall'), { timeout: 100 });
    await only('timeout', {}, 1);
  },

  async 'an abort is a cancellation'({ vendor, call, only }) {
    const controller = new AbortController();
    const pending = call(vendor.charge('act=stall'), { signal: controller.signal });
    await until(() => vendor.requests.length, 'the request');
    controller.abort(new Error('gave up on SECRET'));
    await pending;
    await only('cancelled', { 'error.type': undefined });
  },

  async 'an abort during the body is a cancellation'({ vendor, client, only }) {
    const controller = new AbortController();
    const body = await client.send(vendor.charge('act=stall-body'), { signal: controller.signal });
    await once(
      body.on('error', () => {}),
      'data',
    );
    controller.abort();
    await only('cancelled', { 'http.response.status_code': 200 });
  },

  async 'a discarded body is a cancellation'({ vendor, client, only }) {
    const body = await client.send(vendor.charge('act=stall-body'));
    await once(
      body.on('error', () => {}),
      'data',
    );
    body.destroy();
    await only('cancelled', { 'http.response.status_code': 200 });
  },

  async 'a host that is no vendor is left alone'({ vendor, call, telemetry }) {
    await call(`${vendor.origin('api.stripe.com.example.net')}/v1/charges`);
    await sleep(10);
    assert.deepEqual(
      telemetry.spans.filter((span) => 'apidepth.vendor' in span.attributes),
      [],
    );
    assert.equal(vendor.requests.length, 1);
  },

  async 'suppressed tracing makes no span'({ vendor, call, telemetry }) {
    const suppressed = context
      .active()
      .setValue(createContextKey('OpenTelemetry SDK Context Key SUPPRESS_TRACING'), true);
    await context.with(suppressed, () => call(vendor.charge()));
    assert.equal(vendor.requests.length, 1);
    await telemetry.expectSpans(0);
  },
};

async function queuedCall({ vendor, call, telemetry }: Stage) {
  // The wait spans several turns of the loop, of which only the last can be put down to a block.
  await Promise.all([call(vendor.charge('act=drip')), call(vendor.charge())]);
  const spans = await telemetry.expectSpans(2);
  assert.deepEqual(coldStarts(spans), [true, false]);
  assert.ok(timing(spans[1], 'queue') >= 50 && durationMs(spans[1]) >= timing(spans[1], 'queue'));
}

async function play(
  scenario: (stage: Stage) => Promise<void>,
  transport: Transport,
  setup: Setup,
  connections?: number,
) {
  const telemetry = startTelemetry(setup, { captureHeaders: ['authorization'] });
  const vendor = await startScriptedVendor(transport.protocol);
  const client = transport.open(connections);
  const call = (url, init) =>
    client
      .send(url, init)
      .then(text)
      .catch(() => {});
  const only = async (outcome, attributes = {}, earlierCalls = 0) => {
    const span = (await telemetry.expectSpans(earlierCalls + 1)).at(-1);
    assertAttributes(span, { 'apidepth.outcome': outcome, ...attributes });
    const failed = outcome !== 'success' && outcome !== 'cancelled';
    assert.equal(span.status.code, failed ? SpanStatusCode.ERROR : SpanStatusCode.UNSET);
    assert.equal(/^\w+$/.test(span.attributes['error.type'] ?? ''), failed);
    return span;
  };
  try {
    await scenario({ vendor, client, telemetry, transport, call, only });
    assert.equal(telemetry.open.size, 0, 'a span is left open');
    for (const span of telemetry.spans) assert.doesNotMatch(exportedText(span), /SECRET/);
  } finally {
    await client.close();
    await vendor.close();
    await telemetry.stop();
  }
}

for (const setup of INSTRUMENTED_SETUPS) {
  for (const transport of TRANSPORTS) {
    describe(`capture: ${transport.name}, ${setup}`, () => {
      for (const [name, scenario] of Object.entries(SCENARIOS))
        it(name, () => play(scenario, transport, setup));
      if (transport.pools)
        it('a queued call is warm, and its wait is timed', () => play(queuedCall, transport, setup, 1));
    });
  }
}
