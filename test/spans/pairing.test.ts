// Spans in the shape that other tracers give them. The real tracers are in the projects' tests.
import assert from 'node:assert/strict';
import { setImmediate as turn } from 'node:timers/promises';
import { context, ROOT_CONTEXT, SpanKind, trace } from '@opentelemetry/api';
import {
  adoptByUrl,
  offerByUrl,
  stopWaitingByUrl,
  waitByUrl,
  withdrawOffer,
} from '../../src/spans/pairing-by-url';
import { isUnderAiSpan } from '../../src/spans/wrapper-spans';
import { useScriptedVendor } from '../support/scripted-vendor';
import { assertAttributes, exportedText, useTelemetry } from '../support/telemetry';

describe('the pairing by URL', () => {
  let paths = 0;
  let path: string;
  beforeEach(() => void (path = `/a b/${paths++}`));

  const spanOf = (method = 'GET', host = 'a.test'): any => ({
    attributes: { 'http.method': method, 'http.url': `https://${host}${encodeURI(path)}?key=[Filtered]` },
  });
  function adopter(parent = ROOT_CONTEXT, transport = 'undici'): any {
    const adopted: unknown[] = [];
    const request = { transport, method: 'get', destination: { host: 'a.test', path: `${path}?key=1` } };
    return { request, parent, adopted, adopt: (...args) => adopted.push(...args) };
  }
  const under = () => trace.setSpan(ROOT_CONTEXT, {} as any);
  const madeFor = (scope?: object) => ({ transport: 'undici', scope });

  it('gives a call the span with its parent, or else the oldest, and each span once', async () => {
    const [parent, spans] = [under(), [spanOf(), spanOf(), spanOf()]];
    offerByUrl(spans[0], { parent: under() });
    offerByUrl(spans[1], { parent: under() });
    offerByUrl(spans[2], { parent, elsewhere: true });
    await turn();
    const calls = [adopter(parent), adopter(), adopter(), adopter()];
    assert.deepEqual(calls.map(adoptByUrl), [true, true, true, false]);
    assert.deepEqual(
      calls.map(({ adopted }) => spans.indexOf(adopted[0])),
      [2, 0, 1, -1],
    );
    assert.equal(calls[0].adopted[1], true);
  });

  it('gives it no span of another method or host, and none that is withdrawn or from an earlier turn', async () => {
    const spans = [spanOf('POST'), spanOf('GET', 'b.test'), spanOf()];
    for (const span of spans) offerByUrl(span, {});
    withdrawOffer(spans[2]);
    offerByUrl(spanOf(), { madeFor: madeFor() });
    await turn();
    assert.equal(adoptByUrl(adopter()), false);
  });

  it('gives a later span to the first call of its scope and transport, or else to the newest', () => {
    const scope = {};
    const calls = [adopter(ROOT_CONTEXT, 'http'), adopter(), adopter(), adopter(), adopter()];
    for (const [index, each] of [scope, {}, scope, scope, {}].entries()) waitByUrl(calls[index], each, false);
    const spans = [spanOf(), spanOf()];
    offerByUrl(spans[0], { madeFor: madeFor(scope), elsewhere: true });
    offerByUrl(spans[1], { madeFor: madeFor({}) });
    assert.deepEqual(
      calls.map(({ adopted }) => spans.indexOf(adopted[0])),
      [-1, -1, 0, -1, 1],
    );
    assert.equal(calls[2].adopted[1], true);
  });

  it('lets a call wait past its turn only if it asks to, and not past its end', async () => {
    const calls = [adopter(), adopter(), adopter()];
    for (const [index, call] of calls.entries()) waitByUrl(call, undefined, index > 0);
    stopWaitingByUrl(calls[1]);
    await turn();
    offerByUrl(spanOf(), { madeFor: madeFor() });
    assert.deepEqual(
      calls.map(({ adopted }) => adopted.length > 0),
      [false, false, true],
    );
  });

  it('keeps the newest 1,000 spans', () => {
    const spans = Array.from({ length: 1001 }, () => spanOf());
    for (const span of spans) offerByUrl(span, {});
    const call = adopter();
    adoptByUrl(call);
    for (const span of spans) withdrawOffer(span);
    assert.equal(spans.indexOf(call.adopted[0]), 1);
  });
});

describe('a foreign span around a fetch', () => {
  const telemetry = useTelemetry('both');
  const vendor = useScriptedVendor();
  const get = async (query = '') => (await fetch(vendor.charge(query))).text();
  const start = (scope: string, more = {}, kind = SpanKind.CLIENT) =>
    trace.getTracer(scope).startSpan(`fetch GET ${vendor.charge()}`, {
      kind,
      attributes: { 'http.method': 'GET', 'http.url': vendor.charge(), ...more },
    });
  const inside = <T>(span, run: () => T) => context.with(trace.setSpan(context.active(), span), run);
  const outcomes = () => telemetry.spans.map((span) => span.attributes['apidepth.outcome']);
  afterEach(() => assert.doesNotMatch(telemetry.spans.map(exportedText).join(), /SECRET/));

  const REQUEST_SPANS = {
    "Vercel's": () => start('@vercel/otel/fetch'),
    "Sentry's": () =>
      start(
        'sentry',
        { 'sentry.origin': 'auto.http.otel.node_fetch', 'otel.kind': 'CLIENT' },
        SpanKind.INTERNAL,
      ),
  };
  for (const [whose, startSpan] of Object.entries(REQUEST_SPANS)) {
    it(`is the call's only span if it is ${whose}, though its owner ends it early with an error`, async () => {
      const span = startSpan();
      const pending = get('delay=30');
      await turn();
      span.setAttribute('error.type', 'Early').setStatus({ code: 2 }).end();
      await pending;
      await turn();
      assert.deepEqual(telemetry.spans, [span]);
      assertAttributes(span, {
        'apidepth.outcome': 'success',
        'apidepth.vendor': 'stripe',
        'error.type': undefined,
      });
      assert.deepEqual([telemetry.spans[0].name, telemetry.spans[0].status.code], ['GET /v1/charges/:id', 0]);
    });

    it(`is no call if it is ${whose} and no request went out, and is not paired once it has ended`, async () => {
      startSpan().end();
      await get();
      await turn();
      assert.deepEqual(outcomes(), [undefined, 'success']);
    });
  }

  it('is ended with the call if its owner is late, and then takes no more writes', async () => {
    const span = start('@vercel/otel/fetch');
    await get();
    await turn();
    assert.deepEqual(outcomes(), ['success']);
    assert.equal(span.setAttribute('late', 1), span);
    assert.ok(Object.hasOwn(span, 'addEvent'));
  });

  it("is no call, and not named as one, if it is Next.js's and a cache has answered", () => {
    start('next.js', { 'next.span_type': 'AppRender.fetch', 'http.status_code': 200 }).end();
    assert.deepEqual([outcomes(), telemetry.spans[0].name], [[undefined], 'fetch GET /v1/charges/:id']);
  });

  it('is no second call if the request is made inside it', async () => {
    const span = start('some-sdk', { 'http.status_code': 200 });
    await inside(span, get);
    await turn();
    span.end();
    assert.deepEqual(outcomes(), ['success', undefined]);
  });

  it('is no call if it is that of an AI SDK', () => {
    start('com.anthropic.sdk').end();
    for (const key of ['gen_ai.system', 'gen_ai.provider.name']) start('some-sdk', { [key]: 'x' }).end();
    assert.deepEqual(outcomes(), [undefined, undefined, undefined]);
  });

  it("is left whole if it is the AWS SDK's, for its users have asked for what it holds", () => {
    start('@opentelemetry/instrumentation-aws-sdk').end();
    assert.equal(telemetry.spans.pop().attributes['http.url'], vendor.charge());
  });

  it("loses its ids if it is dd-trace's", async () => {
    const tagsOf = (kind: string) => ({
      'span.kind': kind,
      'span.type': 'http',
      'http.url': 'raw',
      'out.host': 'raw',
    });
    const [client, server] = [tagsOf('client'), tagsOf('server')];
    for (const _tags of [client, server]) {
      await inside(
        Object.assign(telemetry.tracer.startSpan('dd'), { _ddSpan: { context: () => ({ _tags }) } }),
        get,
      );
    }
    assert.deepEqual(
      [client['http.url'], client['out.host']],
      [`${vendor.origin()}/v1/charges/:id`, 'api.stripe.com'],
    );
    assert.deepEqual(server, tagsOf('server'));
  });

  it("lies under an AI framework's span through client spans, but not through our own or an inner one", () => {
    const isUnder = (span) => isUnderAiSpan(trace.setSpan(ROOT_CONTEXT, span));
    const ai = start('framework', { 'gen_ai.request.model': 'm' }, SpanKind.INTERNAL);
    const between = (kind) => inside(ai, () => inside(start('a', {}, kind), () => start('b')));
    const ours = start('ours', { 'gen_ai.request.model': 'm', 'apidepth.outcome': 'success' });
    const spans = [ai, between(SpanKind.CLIENT), between(SpanKind.INTERNAL), ours];
    assert.deepEqual(spans.map(isUnder), [true, true, false, false]);
  });
});
