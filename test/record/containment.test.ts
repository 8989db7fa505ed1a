import assert from 'node:assert/strict';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { diag, SpanKind } from '@opentelemetry/api';
import sinon from 'sinon';
import { OpenCall } from '../../src/capture/open-call';
import { AdoptedSpan } from '../../src/spans/adopted-span';
import { CallMetrics } from '../../src/metrics/call-metrics';
import { TracedCall } from '../../src/spans/traced-call';
import { VendorCatalog } from '../../src/vendors/catalog';
import { TRANSPORTS } from '../capture/clients';
import { startScriptedVendor } from '../support/scripted-vendor';
import { startTelemetry, useTelemetry } from '../support/telemetry';

const planted = new Error('planted');

/** Throws after the real method, so that nothing stays half done for the tests that follow. */
function plant(owner: object, method: string) {
  const original = owner[method];
  return sinon.stub(owner as any, method).callsFake(function (this: unknown, ...args) {
    original.apply(this, args);
    throw planted;
  });
}

// Between them, these run inside every handler: of a new request, a socket, a reply, an end and an error.
const PLACES: [object, string][] = [
  [VendorCatalog.prototype, 'identify'],
  [OpenCall.prototype, 'gotNewConnection'],
  [OpenCall.prototype, 'gotReply'],
  [OpenCall.prototype, 'end'],
  [CallMetrics.prototype, 'record'],
  [TracedCall.prototype, 'finish'],
];

describe('a throw in our code', () => {
  let logged: sinon.SinonSpy;
  beforeEach(() => {
    sinon.stub(console, 'error');
    logged = sinon.spy();
    diag.setLogger({ error: logged, warn() {}, info() {}, debug() {}, verbose() {} });
  });
  afterEach(() => {
    sinon.restore();
    diag.disable();
  });

  async function assertUnaffected(transport, setup, options = {}) {
    const telemetry = startTelemetry(setup, { options });
    const vendor = await startScriptedVendor(transport.protocol);
    const client = transport.open();
    try {
      assert.equal(await text(await client.send(vendor.charge())), '{}');
      const controller = new AbortController();
      const body = await client.send(vendor.charge('act=stall-body'), { signal: controller.signal });
      controller.abort();
      assert.notEqual((await once(body.resume(), 'error'))[0], planted);
      await new Promise(setImmediate);
      sinon.assert.calledWith(logged, sinon.match('threw'), planted);
      return telemetry.clientSpans();
    } finally {
      await client.close();
      await vendor.close();
      await telemetry.stop();
    }
  }

  for (const transport of TRANSPORTS.filter(({ name }) => /^node:|global/.test(name))) {
    for (const [owner, method] of PLACES) {
      it(`does not reach ${transport.name} from ${owner.constructor.name}.${method}`, async () => {
        plant(owner, method);
        await assertUnaffected(transport, 'stock first');
      });
    }

    it(`does not reach ${transport.name} from callHook, and the span is kept`, async () => {
      for (const callHook of [sinon.stub().throws(planted), sinon.stub().rejects(planted)]) {
        logged.resetHistory();
        const [span] = await assertUnaffected(transport, 'stock first', { callHook });
        assert.equal(span.attributes['apidepth.outcome'], 'success');
      }
    });

    if (transport.name === 'node:http2') continue;
    it(`does not reach ${transport.name} from the end of an adopted span`, async () => {
      plant(AdoptedSpan.prototype, 'onOwnerEnd');
      await assertUnaffected(transport, 'stock last');
    });
  }

  describe('in the processor', () => {
    const telemetry = useTelemetry('processor alone');

    it('does not reach span.end()', () => {
      plant(VendorCatalog.prototype, 'identify');
      const attributes = { 'http.request.method': 'GET', 'url.full': 'https://api.stripe.com/v1/charges' };
      telemetry.tracer.startSpan('GET', { kind: SpanKind.CLIENT, attributes }).end();
      assert.equal(telemetry.spans.length, 1);
      sinon.assert.calledWith(logged, sinon.match('onEnding'), planted);
    });
  });
});
