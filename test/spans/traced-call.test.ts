import assert from 'node:assert/strict';
import { setImmediate as turn } from 'node:timers/promises';
import { inspect } from 'node:util';
import { context, propagation, ROOT_CONTEXT, SpanKind, trace } from '@opentelemetry/api';
import { TracerProvider } from '@opentelemetry/sdk-trace';
import { ApidepthSpanProcessor } from '../../src';
import { resolveOptions } from '../../src/config/options';
import { copyCallsTo } from '../../src/spans/call-span';
import { whileReopened } from '../../src/spans/sdk-span';
import { spanCallOf } from '../../src/spans/span-call';
import { isCausedBySpan } from '../../src/spans/suppression';
import { TracedCall } from '../../src/spans/traced-call';
import { assertAttributes, durationMs, exportedText, useTelemetry } from '../support/telemetry';

const HTTP = '@opentelemetry/instrumentation-http';
const UNDICI = '@opentelemetry/instrumentation-undici';
const PATH = '/v1/charges/ch_3SECRET1234567890';
const URL = `https://api.stripe.com${PATH}`;
const IDENTITY = { template: '/v1/charges/:id', address: 'api.stripe.com' };
const CALL: any = {
  ...IDENTITY,
  vendor: 'stripe',
  scheme: 'https',
  port: 443,
  method: 'GET',
  outcome: 'success',
  failed: false,
  startTime: Date.now() - 60_000,
  durationMs: 250,
  timing: {},
};

const foreign = (scope: string, attributes = {}, parent = ROOT_CONTEXT): any =>
  trace
    .getTracer(scope)
    .startSpan(
      'GET',
      { kind: SpanKind.CLIENT, attributes: { 'http.request.method': 'GET', 'url.full': URL, ...attributes } },
      parent,
    );
const within = (span) => trace.setSpan(ROOT_CONTEXT, span);

function begin({
  transport = 'undici',
  parent = ROOT_CONTEXT,
  options = {},
  headers = {} as Record<string, any>,
} = {}) {
  const start: any = {
    request: {
      transport,
      method: 'GET',
      destination: { scheme: 'https', host: 'api.stripe.com', port: 443, path: PATH },
      header: (name) => headers[name],
      setHeader: (name, value) => (value === undefined ? delete headers[name] : (headers[name] = value)),
      clientUrl: () => URL,
    },
    endpoint: { ...IDENTITY, vendor: { name: 'stripe' } },
    startTime: Date.now(),
  };
  const traced = new TracedCall(start, parent, trace.getTracer('ours'), resolveOptions(options));
  return {
    headers,
    finish: (unread = false) => traced.finish(CALL, unread),
    dismiss: () => traced.dismiss(start),
  };
}

const isCall = (span) => 'apidepth.outcome' in span.attributes;

describe("a call's span", () => {
  const telemetry = useTelemetry('both');
  const scopes = () => telemetry.spans.map((span) => span.instrumentationScope.name);

  it("is a foreign one, with that one's start and the call's length, and at once if the body is unread", () => {
    const span = foreign(UNDICI);
    begin().finish(true);
    assert.deepEqual([scopes(), Math.round(durationMs(span))], [[UNDICI], 250]);
  });

  it('is not a foreign one of another parent, URL or method', async () => {
    const others = [
      () => foreign(UNDICI, {}, within(telemetry.tracer.startSpan('job'))),
      () => foreign(UNDICI, { 'url.full': 'https://api.stripe.com/v1/refunds' }),
      () => foreign(UNDICI, { 'http.request.method': 'POST' }),
    ];
    for (const other of others) {
      other();
      begin().finish(true);
    }
    assert.deepEqual(scopes(), ['ours', 'ours', 'ours']);
  });

  it('is ours for a second request inside the span of the first, which is a call all the same', () => {
    const parent = within(foreign(HTTP));
    for (const call of [1, 2].map(() => begin({ transport: 'http', parent }))) call.finish(true);
    assert.deepEqual(scopes(), [HTTP, 'ours']);

    const unadopted = foreign(HTTP, { 'http.response.status_code': 302 });
    foreign(HTTP, {}, within(unadopted));
    unadopted.end();
    assert.ok(isCall(unadopted));
  });

  it('is the first of two foreign ones, and the second is no call', () => {
    const second = foreign('@vercel/otel/fetch');
    const first = foreign(UNDICI);
    begin().finish(true);
    second.end();
    assert.deepEqual([isCall(first), isCall(second)], [true, false]);
  });

  it('is let go if its request never ends', async () => {
    const span = foreign(UNDICI);
    begin();
    span.end();
    assert.deepEqual(scopes(), []);
    await turn();
    assert.deepEqual(scopes(), [UNDICI]);
  });

  it('is stripped and no call, if a mock has answered', () => {
    for (const ownerFirst of [true, false]) {
      const span = foreign(UNDICI, { 'http.response.status_code': 200 });
      const call = begin();
      if (ownerFirst) span.end();
      call.dismiss();
      if (!ownerFirst) span.end();
      assert.deepEqual([span.ended, isCall(span)], [true, false]);
      assert.doesNotMatch(exportedText(span), /SECRET/);
    }
  });

  it('has a copy without a parent for a second tracer, whose export is marked as caused by it', () => {
    const copies: unknown[] = [];
    const onEnd = (span) => copies.push([span.parentSpanContext, isCausedBySpan(context.active())]);
    copyCallsTo(new TracerProvider({ spanProcessors: [{ onStart() {}, onEnd } as any] }).getTracer('copy'));
    try {
      begin({ parent: within(telemetry.tracer.startSpan('job')) }).finish();
    } finally {
      copyCallsTo(undefined);
    }
    assert.deepEqual(copies, [[undefined, true]]);
  });

  it('does not show the path when it is copied and logged', () => {
    begin().finish();
    assert.equal(spanCallOf(telemetry.spans[0])?.path, PATH);
    assert.doesNotMatch(inspect({ ...telemetry.spans[0] }, { depth: 2 }), /SECRET/);
  });

  describe('with propagateTo', () => {
    const options = { propagateTo: ['stripe'] };
    const baggage = propagation.setBaggage(ROOT_CONTEXT, propagation.createBaggage({ a: { value: 'ours' } }));

    it('is named in the headers, only for those vendors and only if it is drawn', () => {
      const call = begin({ options });
      call.finish();
      assert.equal(call.headers.traceparent.split('-')[2], telemetry.spans[0].spanContext().spanId);
      assert.deepEqual(begin({ options: { propagateTo: ['github'] } }).headers, {});
      assert.deepEqual(begin({ options: { ...options, sampleRate: 0 } }).headers, {});
    });

    it("leaves the application's own headers", () => {
      assert.deepEqual(begin({ options, parent: baggage, headers: { traceparent: 'theirs' } }).headers, {
        traceparent: 'theirs',
      });
      assert.equal(
        begin({ options, parent: baggage, headers: { baggage: 'theirs' } }).headers.baggage,
        'theirs',
      );
    });

    it('gives way to a foreign span that follows, until that is seen to have stopped', () => {
      const first = begin({ options });
      foreign(UNDICI);
      const second = begin({ options });
      second.finish();
      assert.deepEqual([first.headers, second.headers], [{}, {}]);
      assert.ok(begin({ options }).headers.traceparent);
    });
  });

  describe('beside Sentry', () => {
    afterEach(() => Reflect.deleteProperty(globalThis, '__SENTRY__'));

    function startSentrySpan(traceProvider: object | undefined, op: string) {
      let onStart;
      const client = { on: (_hook, listener) => (onStart = listener), traceProvider };
      Object.assign(globalThis, {
        __SENTRY__: { version: 'v', v: { defaultCurrentScope: { getClient: () => client } } },
      });
      const call = begin();
      const attributes = {
        'sentry.origin': 'auto.http.fetch',
        'sentry.op': op,
        'http.method': 'GET',
        url: URL,
      };
      const span = {
        _name: URL,
        _attributes: attributes,
        _events: [],
        _startTime: 1.5,
        isRecording: () => false,
        end() {},
      };
      onStart(span);
      call.finish(true);
      return span._name;
    }

    it("is Sentry's where Sentry is the tracer", () => {
      assert.deepEqual([startSentrySpan({}, 'http.client'), scopes()], ['GET /v1/charges/:id', []]);
    });

    it("is ours, and Sentry's is cleaned, where they go to different backends", () => {
      assert.deepEqual(
        [startSentrySpan(undefined, 'http.client'), scopes()],
        ['GET /v1/charges/:id', ['ours']],
      );
    });

    it('is never that of an inbound request', () => {
      assert.deepEqual([startSentrySpan({}, 'http.server'), scopes()], [URL, ['ours']]);
    });
  });
});

describe('the processor', () => {
  const callHook = (span) => span.setAttribute('hooks', Number(span.attributes.hooks ?? 0) + 1);

  describe('without an instrumentation', () => {
    const telemetry = useTelemetry('processor alone', { options: { callHook } });

    it('runs its hook on a span of ours, unless that hook has run already', () => {
      begin({ options: { callHook } }).finish();
      begin().finish();
      assert.deepEqual(
        telemetry.spans.map((span) => span.attributes.hooks),
        [1, 1],
      );
    });

    it("makes a call of Vercel's span, with its count of resends and its status", () => {
      const span = foreign('@vercel/otel/fetch', {
        'http.response.status_code': 503,
        'http.resend_count': 2,
      });
      span.end();
      assertAttributes(span, { 'apidepth.outcome': 'server_error', 'http.request.resend_count': 2 });
      assert.deepEqual([span.status.code, spanCallOf(span)?.path], [2, PATH]);
    });

    it('leaves a span that another copy of the package has completed', () => {
      const span = foreign('other', { 'apidepth.outcome': 'timeout', 'http.response.status_code': 200 });
      span.end();
      assertAttributes(span, { 'apidepth.outcome': 'timeout', hooks: undefined });
    });
  });

  it('does nothing when it is switched off', () => {
    const provider = new TracerProvider({ spanProcessors: [new ApidepthSpanProcessor({ enabled: false })] });
    const attributes = { 'http.method': 'GET', 'http.url': URL };
    const span: any = provider.getTracer('other').startSpan('GET', { kind: SpanKind.CLIENT, attributes });
    span.end();
    assert.deepEqual(span.attributes, attributes);
  });

  it('reopens an ended span only for its edit', () => {
    const span = { _ended: true };
    const seen: boolean[] = [];
    whileReopened(span, () => seen.push(span._ended));
    assert.deepEqual([...seen, span._ended], [false, true]);
  });
});
