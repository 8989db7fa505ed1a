import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import sinon from 'sinon';
import { reportCircuitState, trackVendorCall } from '../../src';
import { runScript } from '../support/run-script';
import { durationMs, exportedText, useTelemetry } from '../support/telemetry';

const QUERY = { vendor: 'firestore', operation: 'runQuery' };

describe('trackVendorCall', () => {
  const telemetry = useTelemetry();
  afterEach(() => sinon.restore());

  it('records a synchronous call, inside which its span is active', async () => {
    const active = trackVendorCall(QUERY, () => trace.getActiveSpan());
    const span = await telemetry.expectCall({
      'apidepth.vendor': 'firestore',
      'url.template': 'runQuery',
      'apidepth.outcome': 'success',
    });
    assert.deepEqual([span.name, span.kind, span === active], ['runQuery', SpanKind.CLIENT, true]);
    assert.equal((await telemetry.points('apidepth.call.duration'))[0].value.count, 1);
  });

  it('times an asynchronous call to its end', async () => {
    const result = {};
    assert.equal(await trackVendorCall(QUERY, () => sleep(30, result)), result);
    assert.ok(durationMs(await telemetry.expectCall({})) >= 28);
  });

  const thrown: [unknown, string, string | undefined][] = [
    [Object.assign(new Error('SECRET'), { code: 'ECONNRESET' }), 'network_error', 'ECONNRESET'],
    [new DOMException('SECRET', 'TimeoutError'), 'timeout', 'TimeoutError'],
    [new DOMException('SECRET', 'AbortError'), 'cancelled', undefined],
    [{ code: 8, details: 'SECRET' }, 'rate_limited', 'RESOURCE_EXHAUSTED'],
    [{ statusCode: 404 }, 'client_error', '404'],
    [Object.assign(new RangeError('SECRET'), { code: 'no user SECRET' }), 'server_error', 'RangeError'],
    ['SECRET', 'server_error', '_OTHER'],
    [undefined, 'server_error', '_OTHER'],
  ];
  for (const [error, outcome, errorType] of thrown) {
    it(`passes on what is thrown, and records ${outcome} ${errorType ?? ''}`, async () => {
      const same = (caught) => caught === error;
      assert.throws(
        () =>
          trackVendorCall(QUERY, () => {
            throw error;
          }),
        same,
      );
      await assert.rejects(
        trackVendorCall(QUERY, () => Promise.reject(error)),
        same,
      );
      for (const span of await telemetry.expectSpans(2)) {
        assert.deepEqual(
          [span.attributes['apidepth.outcome'], span.attributes['error.type']],
          [outcome, errorType],
        );
        assert.equal(span.status.code === SpanStatusCode.ERROR, errorType !== undefined);
        assert.doesNotMatch(exportedText(span), /SECRET/);
      }
    });
  }

  it("hands back an SDK's own promise, and runs a lazy one once", async () => {
    const cancellable = Object.assign(sleep(1), { cancel() {} });
    assert.equal(
      trackVendorCall(QUERY, () => cancellable),
      cancellable,
    );
    const then = sinon.spy((resolve) => resolve('rows'));
    // oxlint-disable-next-line unicorn/no-thenable
    assert.equal(await trackVendorCall(QUERY, (): any => ({ then })), 'rows');
    sinon.assert.calledOnce(then);
    await telemetry.expectSpans(2);
  });

  it('runs the call, with a warning, when its description is wrong', async () => {
    const warn = sinon.stub(console, 'error');
    assert.equal(
      trackVendorCall(undefined as any, () => 7),
      7,
    );
    sinon.assert.calledOnceWithMatch(warn, '%s', 'vendor and operation');
    await telemetry.expectSpans(0);
  });

  it('bounds the operations of a vendor', async () => {
    sinon.stub(console, 'error');
    for (let id = 0; id < 300; id++)
      trackVendorCall({ vendor: 'unbounded', operation: `get ${id}` }, () => {});
    const points = await telemetry.points('apidepth.call.duration');
    assert.deepEqual(
      [points.length, points.at(-1).attributes['url.template'], points.at(-1).value.count],
      [201, '_OTHER', 100],
    );
  });

  it('records nothing while the instrumentation is off', async () => {
    telemetry.instrumentation.disable();
    assert.equal(
      trackVendorCall(QUERY, () => 7),
      7,
    );
    await telemetry.expectSpans(0);
  });

  it('works with no instrumentation, and leaves an unhandled rejection unhandled', async () => {
    const { code, stdout, stderr } = await runScript(`
      const { NodeSDK } = require('@opentelemetry/sdk-node');
      const printer = { onStart() {}, onEnd: (span) => console.log(span.name) };
      new NodeSDK({ autoDetectResources: false, spanProcessors: [printer] }).start();
      require('apidepth-otel').trackVendorCall({ vendor: 'smtp', operation: 'send' }, async () => { throw new Error('refused'); });
    `);
    assert.deepEqual([code, stdout], [1, 'send\n']);
    assert.match(stderr, /Error: refused/);
  });
});

describe('reportCircuitState', () => {
  const telemetry = useTelemetry();
  afterEach(() => sinon.restore());
  const states = async () => {
    const points = await telemetry.points('apidepth.circuit.state');
    const own = points.filter(({ attributes }) => attributes['apidepth.vendor'] === 'acme');
    return Object.fromEntries(
      own.map(({ attributes, value }) => [attributes['apidepth.circuit.state'], value]),
    );
  };

  it('marks the current state with 1, and keeps it when given a wrong one', async () => {
    reportCircuitState('acme', 'open');
    assert.deepEqual(await states(), { closed: 0, open: 1, half_open: 0 });
    const warn = sinon.stub(console, 'error');
    reportCircuitState('acme', 'halfOpen' as any);
    reportCircuitState('acme', 'ajar' as any);
    assert.deepEqual(await states(), { closed: 0, open: 0, half_open: 1 });
    sinon.assert.calledOnceWithMatch(warn, '%s', 'closed, open, half_open');
  });
});
