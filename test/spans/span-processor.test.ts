import assert from 'node:assert/strict';
import { once } from 'node:events';
import https from 'node:https';
import { text } from 'node:stream/consumers';
import { SpanKind, SpanStatusCode } from '@opentelemetry/api';
import { ApidepthSpanProcessor } from '../../src';
import { useScriptedVendor } from '../support/scripted-vendor';
import { assertAttributes, exportedText, useTelemetry } from '../support/telemetry';

const URL_WITH_SECRETS =
  'https://ann:SECRET@api.stripe.com/v1/charges/ch_3SECRET1234567890?key=sk_SECRET#SECRET';

describe('the processor alone', () => {
  const telemetry = useTelemetry('processor alone', {
    captureHeaders: ['authorization', 'x-ratelimit-remaining'],
    options: { callHook: (span, call) => span.setAttribute('hooked', call.outcome) },
  });
  const vendor = useScriptedVendor();

  function endSpan(attributes: object, edit = (_span) => {}, kind = SpanKind.CLIENT) {
    const span = telemetry.tracer.startSpan(`GET ${URL_WITH_SECRETS}`, {
      kind,
      attributes: { ...attributes },
    });
    edit(span);
    span.end();
    return telemetry.spans.at(-1);
  }

  it('reads a captured header of which only the start of the name is known', () => {
    const span = endSpan({
      'http.request.method': 'GET',
      'url.full': 'https://demo.zendesk.com/api/v2/tickets.json',
      'http.response.status_code': 200,
      'http.response.header.zendesk_ratelimit_tickets_index': ['total=100; remaining=7; resets=30'],
    });
    assertAttributes(span, { 'apidepth.ratelimit.limit': 100, 'apidepth.ratelimit.remaining': 7 });
  });

  it("strips the span of a fetch that Next.js's cache has answered, and counts no call", () => {
    const attributes = { 'http.method': 'GET', 'http.url': URL_WITH_SECRETS, 'http.status_code': 200 };
    const span = endSpan({ ...attributes, 'next.fetch.cache_status': 'hit' });
    assertAttributes(span, { 'apidepth.vendor': undefined });
    assert.doesNotMatch(exportedText(span), /SECRET/);
  });

  it('finds a short id in a URL that has lost its query', () => {
    const url = 'https://api.github.com/users/ann';
    const span = endSpan({ 'http.method': 'GET', 'http.url': `${url}?page=2`, 'resource.name': url });
    assertAttributes(span, { 'url.template': '/users/:username', 'resource.name': undefined });
  });

  const CLIENTS = {
    'node:https': async (url, init = {}) => text((await once(https.get(url, init), 'response'))[0]),
    fetch: async (url, init = {}) => (await fetch(url, init)).text(),
  };
  for (const [name, get] of Object.entries(CLIENTS)) {
    it(`rewrites the foreign span of ${name}, and reads the headers that it captured`, async () => {
      const url = `${vendor.origin('api.github.com')}/users/SECRET?status=403&header=x-ratelimit-remaining:0`;
      await get(url, { headers: { authorization: 'SECRET', 'user-agent': 'SECRET' } });
      const span = await telemetry.expectCall({
        'apidepth.vendor': 'github',
        'url.full': `${vendor.origin('api.github.com')}/users/:username`,
        'apidepth.outcome': 'rate_limited',
        'apidepth.ratelimit.remaining': 0,
        'apidepth.cold_start': undefined,
        'apidepth.timing.ttfb_ms': undefined,
        'error.type': '403',
      });
      assert.equal(span.name, 'GET /users/:username');
      assert.doesNotMatch(exportedText(span), /SECRET|\.header\./);
    });

    it(`judges a reset and an abort from the foreign span of ${name}`, async () => {
      await assert.rejects(get(vendor.charge('act=reset')));
      const controller = new AbortController();
      setTimeout(() => controller.abort(), 100);
      await assert.rejects(get(vendor.charge('act=stall'), { signal: controller.signal }));
      const spans = await telemetry.expectSpans(2);
      assert.deepEqual(
        spans.map((span) => [span.attributes['apidepth.outcome'], span.status.code]),
        [
          ['network_error', SpanStatusCode.ERROR],
          ['cancelled', SpanStatusCode.UNSET],
        ],
      );
    });
  }

  it('reads the old attribute names', () => {
    const span = endSpan({
      'http.method': 'GET',
      'http.url': URL_WITH_SECRETS,
      'http.target': '/v1/charges/ch_3SECRET1234567890?key=sk_SECRET',
      'http.status_code': 502,
      'http.request.header.x_api_key': ['SECRET'],
    });
    assertAttributes(span, {
      'http.url': 'https://api.stripe.com/v1/charges/:id',
      'http.response.status_code': 502,
      'apidepth.outcome': 'server_error',
      hooked: 'server_error',
    });
    assert.doesNotMatch(exportedText(span), /SECRET/);
  });

  it('finds the vendor without a URL, and masks its tenant in each attribute', () => {
    const host = 'secret-shop.myshopify.com';
    const span = endSpan({
      'http.method': 'GET',
      'net.peer.name': host,
      'http.host': `${host}:443`,
      'http.target': '/admin',
      note: host,
      'http.status_code': 200,
    });
    assertAttributes(span, { 'server.address': '*.myshopify.com', 'apidepth.outcome': 'success' });
    assert.doesNotMatch(exportedText(span), /secret-shop/);
  });

  it('takes URLs out of the status, exceptions and attributes of any name', () => {
    const span = endSpan(
      {
        'http.request.method': 'GET',
        'url.full': URL_WITH_SECRETS,
        'my.request': `sent ${URL_WITH_SECRETS}`,
        team: 'billing',
      },
      (started) => {
        const error = Object.assign(new Error(`connect to ${URL_WITH_SECRETS}`), { code: 'ETIMEDOUT' });
        started.recordException(error);
        started.setStatus({ code: SpanStatusCode.ERROR, message: error.message });
      },
    );
    assertAttributes(span, { 'apidepth.outcome': 'timeout', 'error.type': 'ETIMEDOUT', team: 'billing' });
    assert.doesNotMatch(exportedText(span), /SECRET/);
  });

  it('leaves other hosts and other kinds of span as they are', () => {
    const other = { 'http.request.method': 'GET', 'url.full': 'https://internal.example/a?b=c' };
    assert.deepEqual(endSpan(other).attributes, other);
    const served = { 'http.request.method': 'GET', 'url.full': URL_WITH_SECRETS };
    assert.deepEqual(endSpan(served, undefined, SpanKind.SERVER).attributes, served);
  });

  it("counts one call when a library's client span wraps the foreign span", async () => {
    const attributes = { 'http.request.method': 'GET', 'url.full': vendor.charge() };
    await telemetry.tracer.startActiveSpan(
      'sdk call',
      { kind: SpanKind.CLIENT, attributes },
      async (wrapper) => {
        await CLIENTS.fetch(vendor.charge());
        wrapper.end();
      },
    );
    const spans = await telemetry.expectSpans(2);
    assert.deepEqual(
      spans.map((span) => span.attributes['apidepth.outcome']),
      ['success', undefined],
    );
    assert.doesNotMatch(spans.map(exportedText).join(), /SECRET/);
  });
});

describe('an adopted span', () => {
  const telemetry = useTelemetry('stock last', {
    stockHttp: { applyCustomAttributesOnSpan: (span) => span.setAttribute('team', 'billing') },
  });
  const vendor = useScriptedVendor();

  it("keeps what the stock instrumentation's last hook adds", async () => {
    await text((await once(https.get(vendor.charge()), 'response'))[0]);
    await telemetry.expectCall({ team: 'billing', 'apidepth.cold_start': true });
  });
});

describe("the processor's shutdown", () => {
  const telemetry = useTelemetry('both');
  const vendor = useScriptedVendor();

  it('ends a call whose body is still coming', async () => {
    await fetch(vendor.charge('act=stall-body'));
    await new ApidepthSpanProcessor().shutdown();
    assert.equal(telemetry.clientSpans().length, 1);
  });
});
