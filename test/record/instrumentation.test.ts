import assert from 'node:assert/strict';
import { once } from 'node:events';
import https from 'node:https';
import { text } from 'node:stream/consumers';
import { SpanStatusCode, trace } from '@opentelemetry/api';
import { TraceIdRatioBasedSampler } from '@opentelemetry/sdk-trace';
import sinon from 'sinon';
import { ApidepthInstrumentation } from '../../src';
import { observe } from '../../src/report/observe';
import { useScriptedVendor } from '../support/scripted-vendor';
import {
  INSTRUMENTED_SETUPS,
  type Setup,
  startTelemetry,
  type Telemetry,
  type TelemetryOptions,
} from '../support/telemetry';
import { until } from '../support/until';

const CLIENTS = {
  'node:https': async (url: string, headers = {}) =>
    text((await once(https.get(url, { headers }), 'response'))[0]),
  fetch: async (url: string, headers = {}) => (await fetch(url, { headers })).text(),
};

for (const [clientName, get] of Object.entries(CLIENTS)) {
  describe(`the instrumentation, with ${clientName}`, () => {
    const vendor = useScriptedVendor();
    let telemetry: Telemetry;
    const start = (options = {}, setup: Setup = 'both', more: TelemetryOptions = {}) =>
      void (telemetry = startTelemetry(setup, { options, ...more }));
    const counted = async () =>
      (await telemetry.points('apidepth.call.duration')).reduce((sum, point) => sum + point.value.count, 0);
    const traceparents = (request) => request.rawHeaders.filter((_, i, all) => all[i - 1] === 'traceparent');
    afterEach(async () => {
      sinon.restore();
      await telemetry.stop();
    });

    it('stays off with enabled: false, though the SDK calls enable()', async () => {
      start({ enabled: false });
      await get(vendor.charge());
      assert.equal(telemetry.instrumentation.isEnabled(), false);
      await telemetry.expectSpans(0);
    });

    it('samples spans, and counts every call', async () => {
      start({ sampleRate: 0.5 });
      const random = sinon.stub(Math, 'random');
      for (const draw of [0.1, 0.9, 0.4, 0.5]) await (random.returns(draw), get(vendor.charge()));
      await telemetry.expectSpans(2);
      assert.equal(await counted(), 4);
    });

    it('leaves out ignored hosts', async () => {
      start({ ignoredHosts: [' HTTPS://*.Stripe.com/ '] });
      await get(vendor.charge());
      await telemetry.expectSpans(0);
    });

    it("takes a custom vendor's expected status for no error", async () => {
      start(
        {
          extraVendors: {
            acme: { hosts: ['api.acme.example'], routes: ['/users/{name}'], expectedStatuses: [404] },
          },
        },
        'stock first',
      );
      await get(`${vendor.origin('api.acme.example')}/users/ann?status=404`);
      const span = await telemetry.expectCall({
        'apidepth.vendor': 'acme',
        'apidepth.outcome': 'client_error',
        'error.type': undefined,
      });
      assert.equal(span.status.code, SpanStatusCode.UNSET);
    });

    it("records none of an exporter's requests, even to a host that is a vendor", async () => {
      start({ captureUnknownHosts: true });
      await get(vendor.origin('otlp.example'), { 'user-agent': 'OTel-OTLP-Exporter-JavaScript/0.223.2' });
      await get(vendor.origin('other.example'));
      await telemetry.expectCall({ 'apidepth.vendor': 'other.example' });
    });

    it('applies setConfig() to the next call, and ignores a wrong one', async () => {
      start();
      const warn = sinon.stub(console, 'error');
      telemetry.instrumentation.setConfig({ enabled: false });
      await get(vendor.charge());
      telemetry.instrumentation.setConfig({ extraVendors: { acme: 'api.acme.example' } });
      telemetry.instrumentation.setConfig({ [`wrong for ${clientName}`]: 1 });
      await get(vendor.origin('api.acme.example'));
      await telemetry.expectCall({ 'apidepth.vendor': 'acme' });
      sinon.assert.calledOnceWithMatch(warn, '%s', 'setConfig() is ignored');
    });

    it('makes one span when there are two instrumentations, and tells a watcher once', async () => {
      start();
      const onCall = sinon.spy();
      const watch = observe({}, (seen) => typeof seen === 'object' && 'outcome' in seen && onCall());
      const second = new ApidepthInstrumentation();
      await get(vendor.charge());
      second.disable();
      watch.stop();
      await telemetry.expectSpans(1);
      sinon.assert.calledOnce(onCall);
    });

    it('sends no trace headers by default', async () => {
      start();
      await telemetry.tracer.startActiveSpan('parent', () => get(vendor.charge()));
      assert.deepEqual(traceparents(vendor.requests[0]), []);
    });

    for (const setup of INSTRUMENTED_SETUPS) {
      it(`sends one traceparent, that of the span, to a vendor in propagateTo (${setup})`, async () => {
        start({ propagateTo: ['Stripe'] }, setup);
        await get(vendor.charge());
        await get(vendor.charge());
        const ids = (await telemetry.expectSpans(2)).map((span) => span.spanContext());
        assert.deepEqual(
          vendor.requests.map(traceparents),
          ids.map(({ traceId, spanId }) => [`00-${traceId}-${spanId}-01`]),
        );
      });

      it(`finishes a call once when switched off and on meanwhile, and through a GC (${setup})`, async () => {
        start({}, setup);
        const { instrumentation } = telemetry;
        const pending = get(vendor.charge('act=drip'));
        await until(() => vendor.requests.length, 'the request');
        instrumentation.disable();
        instrumentation.enable();
        instrumentation.enable();
        gc!();
        await get(vendor.charge());
        instrumentation.disable();
        await pending;
        await telemetry.expectSpans(2);
        assert.equal(await counted(), 2);
        assert.equal(telemetry.open.size, 0);
      });

      it(`runs callHook once, with the call (${setup})`, async () => {
        const callHook = sinon.spy((span, call) =>
          span.setAttribute('team', `${call.vendor} ${call.status}`),
        );
        start({ callHook }, setup);
        await get(vendor.charge());
        await telemetry.expectCall({ team: 'stripe 200' });
        sinon.assert.calledOnce(callHook);
        assert.doesNotMatch(JSON.stringify(callHook.firstCall.args[1]), /SECRET/);
      });

      it(`makes one span with no context manager (${setup})`, async () => {
        start({}, setup, { sdk: { contextManager: null as any } });
        await get(vendor.charge());
        await telemetry.expectCall({ 'apidepth.cold_start': true });
      });
    }

    for (const setup of ['stock first', 'stock last'] as const) {
      it(`gives a call that the sampler dropped no second chance (${setup})`, async () => {
        start({}, setup, { sdk: { sampler: { shouldSample: sampleFirstOnly() } } });
        for (let call = 0; call < 3; call++) await get(vendor.charge());
        await telemetry.expectSpans(1);
        assert.equal(await counted(), 3);
      });
    }
  });
}

/** Keeps the first stock span and any span of ours that has no parent, as a sampler by ratio might. */
function sampleFirstOnly() {
  const [always, never] = [1, 0].map((ratio) => new TraceIdRatioBasedSampler(ratio));
  let asked = 0;
  return (context, traceId, _name, _kind, attributes) => {
    const ownRoot = 'apidepth.vendor' in attributes && !trace.getSpan(context);
    return (asked++ === 0 || ownRoot ? always : never).shouldSample(context, traceId);
  };
}
