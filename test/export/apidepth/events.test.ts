import assert from 'node:assert/strict';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { TracerProvider } from '@opentelemetry/sdk-trace';
import sinon from 'sinon';
import { toEvent } from '../../../src/export/apidepth/events';
import { spanAttributes } from '../../../src/spans/span-attributes';
import { setSpanCall } from '../../../src/spans/span-call';
import { callAttributes } from './exporting';

const eventOf = (overrides = {}, { resource = undefined as any, environment = undefined as any } = {}) =>
  toEvent(
    {
      attributes: callAttributes(overrides),
      duration: [1, 234_600_000],
      endTime: [1_800_000_000, 5e8],
      resource,
    },
    environment,
  );

describe('events for Apidepth', () => {
  afterEach(() => sinon.restore());

  it('holds the fields of the protocol and no other attribute', () => {
    const event = eventOf(
      {
        'apidepth.cold_start': true,
        'apidepth.ratelimit.limit': 100,
        'apidepth.ratelimit.remaining': 0,
        'apidepth.ratelimit.reset_at': 1_800_000_060_000.4,
        'url.full': 'https://api.stripe.com/v1/charges/:id',
        'added.by.a.hook': 'private',
      },
      { environment: 'staging' },
    );
    assert.deepEqual(JSON.parse(JSON.stringify(event)), {
      vendor: 'stripe',
      endpoint: '/v1/charges/:id',
      method: 'GET',
      status: 200,
      outcome: 'success',
      duration_ms: 1235,
      cold_start: true,
      env: 'staging',
      ts: 1_800_000_000_500,
      rl_remaining: 0,
      rl_limit: 100,
      rl_reset_at: 1_800_000_060_000,
    });
  });

  for (const [ours, status, theirs] of [
    ['success', 204, 'success'],
    ['success', 101, 'unknown'],
    ['success', 302, 'unknown'],
    ['success', undefined, 'unknown'],
    ['client_error', 404, 'client_error'],
    ['rate_limited', 429, 'client_error'],
    ['rate_limited', 403, 'client_error'],
    ['server_error', 503, 'server_error'],
    ['client_error', 200, 'unknown'],
    ['rate_limited', 200, 'unknown'],
    ['server_error', 200, 'unknown'],
    ['server_error', 999, 'unknown'],
    ['timeout', undefined, 'timeout'],
    ['timeout', 200, 'timeout'],
    ['network_error', undefined, 'unknown'],
    ['network_error', 200, 'unknown'],
    ['cancelled', undefined, 'unknown'],
    ['cancelled', 200, 'success'],
  ] as const) {
    it(`sends ${ours} with status ${status} as ${theirs}`, () => {
      const event = eventOf({
        'apidepth.outcome': ours,
        'http.response.status_code': status,
        'error.type': 'ETIMEDOUT',
      })!;
      assert.equal(event.outcome, theirs);
      assert.equal(event.status, status ?? null);
      assert.equal(event.error_class, theirs === 'timeout' ? 'ETIMEDOUT' : undefined);
    });
  }

  it('reads the older attribute names, and names a missing method', () => {
    const older = { 'http.request.method': undefined, 'http.response.status_code': undefined };
    assert.equal(eventOf({ ...older, 'http.method': 'post' })!.method, 'POST');
    assert.equal(eventOf({ ...older, 'http.status_code': 201 })!.status, 201);
    assert.equal(eventOf(older)!.method, 'OTHER');
  });

  it('makes no event of a span that lacks the vendor or the outcome', () => {
    assert.equal(eventOf({ 'apidepth.vendor': undefined }), undefined);
    assert.equal(eventOf({ 'apidepth.outcome': undefined }), undefined);
  });

  it('takes the environment from the option, the resource, NODE_ENV, in that order', () => {
    const declared = { 'deployment.environment.name': 'canary' };
    const resource = resourceFromAttributes(declared);
    const pending = resourceFromAttributes({ ...declared, 'host.id': new Promise(() => {}) });
    sinon.stub(process, 'env').value({ NODE_ENV: 'production' });
    assert.equal(eventOf({}, { resource, environment: 'eu' })!.env, 'eu');
    assert.equal(eventOf({}, { resource })!.env, 'canary');
    assert.equal(eventOf({}, { resource: pending })!.env, 'canary');
    assert.equal(eventOf()!.env, 'production');
    delete process.env.NODE_ENV;
    assert.equal(eventOf()!.env, 'unknown');
  });

  it('takes the former deployment.environment, after the present name', () => {
    const former = { 'deployment.environment': 'old' };
    const both = { ...former, 'deployment.environment.name': 'new' };
    const tags = [former, both].map((each) => eventOf({}, { resource: resourceFromAttributes(each) })!.env);
    assert.deepEqual(tags, ['old', 'new']);
  });

  describe('of a span that this package made', () => {
    const call = {
      vendor: 'openai',
      template: '/v1/chat/completions',
      method: 'POST',
      startTime: 0,
      durationMs: 1,
      status: 200,
      outcome: 'success',
      failed: false,
      coldStart: true,
      responseModel: 'gpt-4o-2024-08-06',
      rateLimit: { requests: { remaining: 7 } },
      timing: {},
    } as const;

    function eventUnder(spanLimits: object, { spanCall = {}, hook = {} } = {}) {
      const span: any = new TracerProvider({ spanLimits }).getTracer('test').startSpan('call');
      span.setAttributes({ ...spanAttributes(call), ...hook });
      setSpanCall(span, { call, path: call.template, ...spanCall });
      span.end();
      const event = toEvent(span, 'test');
      return event && { ...event, ts: 0, duration_ms: 0 };
    }

    it("names the reply's model", () => {
      assert.equal(eventUnder({})!.model_name, 'gpt-4o-2024-08-06');
      assert.equal(eventOf({ 'gen_ai.response.model': '_OTHER' })!.model_name, undefined);
    });

    it('is the same under any span limits', () => {
      assert.deepEqual(eventUnder({ attributeValueLengthLimit: 3 }), eventUnder({}));
      assert.deepEqual(eventUnder({ attributeCountLimit: 1 }), eventUnder({}));
    });

    it("keeps a hook's own template", () => {
      assert.equal(eventUnder({}, { hook: { 'url.template': '/chat' } })!.endpoint, '/chat');
    });

    it('is not made for a failure that was kept outside the sample', () => {
      assert.equal(eventUnder({}, { spanCall: { outsideSample: true } }), undefined);
    });
  });
});
