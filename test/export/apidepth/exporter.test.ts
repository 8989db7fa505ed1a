import assert from 'node:assert/strict';
import dns from 'node:dns';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import sinon from 'sinon';
import { ApidepthExporter } from '../../../src/export/apidepth/exporter';
import { resolveOptions } from '../../../src/config/options';
import { EventBatcher } from '../../../src/export/apidepth/event-batcher';
import { HttpSender } from '../../../src/export/http-sender';
import { ApidepthInstrumentation } from '../../../src/start/instrumentation';
import { useOwnClock } from '../../support/own-clock';
import { until } from '../../support/until';
import { callAttributes, exportingTo, serialsOf, serialsUpTo } from './exporting';
import { API_KEY, type StrictCollector, startStrictCollector } from './strict-collector';

const answer =
  (status: number, headers = {}) =>
  (response) =>
    response.writeHead(status, headers).end();

describe('ApidepthExporter', () => {
  let collector: StrictCollector;
  let stderr: sinon.SinonStub;
  let exporters: ApidepthExporter[];
  const warnings = () => stderr.args.map((args) => args.at(-1));

  function start(options = {}, url = collector.url) {
    const exporting = exportingTo(url, options);
    exporters.push(exporting.exporter);
    return exporting;
  }

  beforeEach(async () => {
    collector = await startStrictCollector({ tls: true });
    stderr = sinon.stub(console, 'error');
    exporters = [];
  });

  afterEach(async () => {
    collector.fault = undefined;
    await Promise.all(exporters.map((exporter) => exporter.shutdown()));
    sinon.restore();
    await collector.close();
  });

  describe('delivery', () => {
    it('sends vendor calls only, when the provider is flushed', async () => {
      const { provider, exporter, tracer, call } = start();
      assert.deepEqual(exporter.stats(), {
        queueSize: 0,
        consecutiveFailures: 0,
        totalDropped: 0,
        lastFlushAt: null,
      });
      call();
      tracer.startSpan('SELECT', { attributes: { 'db.system.name': 'postgresql' } }).end();
      const before = Date.now();
      await provider.forceFlush();
      assert.deepEqual(
        collector.events.map((event) => event.endpoint),
        ['/v1/charges/:id'],
      );
      assert.ok(exporter.stats().lastFlushAt! >= before);
      assert.equal(collector.bodies[0].sdk.name, 'apidepth-otel');
    });

    it('delivers 50,000 calls exactly once, over kept-alive connections', async function () {
      this.timeout(60_000);
      const { provider, exporter, numberedCalls } = start();
      await numberedCalls(50_000);
      await provider.forceFlush();
      assert.deepEqual(serialsOf(collector.events), serialsUpTo(50_000));
      assert.equal(exporter.stats().totalDropped, 0);
      assert.ok(collector.eventSockets.size <= 8, `${collector.eventSockets.size} connections`);
    });

    it('opens more connections to a distant collector', async () => {
      collector.fault = () => sleep(200);
      const { provider, numberedCalls } = start();
      await numberedCalls(2000);
      await provider.forceFlush();
      assert.deepEqual(serialsOf(collector.events), serialsUpTo(2000));
      assert.ok(collector.eventSockets.size >= 5, `${collector.eventSockets.size} connections`);
    });

    it('sends nothing when idle, or switched off', async () => {
      const idle = start({ flushInterval: 1 });
      const off = start({ enabled: false });
      off.call();
      await Promise.all([idle.provider.forceFlush(), idle.exporter.forceFlush(), off.provider.forceFlush()]);
      await Promise.all([idle.provider.shutdown(), off.provider.shutdown()]);
      assert.deepEqual(collector.attempts, []);
    });

    it('declares each custom vendor by one whole host, and never widens one', async () => {
      const extraVendors = {
        acme: ['*.acme.test', 'shared.test/acme', 'https://API.acme.test/'],
        prefixed: 'gateway.test/billing',
        ported: 'gateway.test:8443',
        globbed: '*.globbed.test',
      };
      const { provider, call } = start({ extraVendors });
      call();
      await provider.forceFlush();
      assert.deepEqual(collector.bodies[0].extra_vendors, { acme: 'api.acme.test' });
    });

    for (const suffix of ['/', '/v1', '/v1/events', '/v1/events/']) {
      it(`takes a collector URL that ends in ${suffix}`, async () => {
        const { provider, call } = start({}, collector.url + suffix);
        call();
        await provider.forceFlush();
        assert.equal(collector.events.length, 1);
      });
    }

    it('fails an export after shutdown, and counts it', async () => {
      const { exporter } = start();
      await exporter.shutdown();
      const done = sinon.spy();
      exporter.export([{ attributes: callAttributes(), duration: [0, 1], endTime: [1, 0] }], done);
      assert.equal(done.firstCall.args[0].code, 1);
      assert.equal(exporter.stats().totalDropped, 1);
    });
  });

  describe('outages', () => {
    it('loses nothing to resets, 503 and 429 at 2,000 calls a second', async () => {
      const faults = [(response) => response.destroy(), answer(503), answer(429, { 'retry-after': '1' })];
      collector.fault = (response, attempt) => faults[attempt - 1]?.(response);
      const { provider, exporter, failures, numberedCalls } = start();
      await numberedCalls(5000, 2000);
      await provider.shutdown();
      assert.deepEqual(serialsOf(collector.events), serialsUpTo(5000));
      assert.deepEqual(
        failures.map(({ error, details }) => [error.status ?? error.code, details]),
        ['ECONNRESET', 503, 429].map((cause, index) => [
          cause,
          { droppedEvents: 0, consecutiveFailures: index + 1, totalDropped: 0 },
        ]),
      );
      assert.ok(collector.attempts[3] - collector.attempts[2] >= 1000, 'Retry-After was cut short');
      assert.equal(exporter.stats().consecutiveFailures, 0);
    });

    it('loses nothing while the collector hangs, and sends the unanswered batch again', async () => {
      collector.fault = (_response, attempt) => attempt === 1;
      const { provider, failures, numberedCalls } = start();
      await numberedCalls(4000, 2000);
      await until(() => failures.length, 'the timeout', 10_000);
      await provider.shutdown();
      assert.match(failures[0].error.message, /no reply within 5 s/);
      assert.deepEqual(serialsOf(collector.events), serialsUpTo(4000));
    });

    it('does not send again what was accepted by a reply that is then cut off', async () => {
      collector.fault = (response) =>
        response.writeHead(200, { 'content-length': 9 }).write('{', () => response.destroy());
      const { provider, exporter, failures, call } = start();
      call();
      await provider.forceFlush();
      assert.deepEqual([collector.attempts.length, exporter.stats().queueSize, failures], [1, 0, []]);
    });

    it('waits for a Retry-After date even in a flush', async () => {
      const retryAt = Math.ceil(Date.now() / 1000) * 1000 + 1000;
      const busy = answer(503, { 'retry-after': new Date(retryAt).toUTCString() });
      collector.fault = (response, attempt) => attempt === 1 && busy(response);
      const { provider, call } = start();
      call();
      await provider.forceFlush();
      assert.equal(collector.events.length, 1);
      assert.ok(Date.now() >= retryAt);
    });

    it('sends what many flushes left in an outage as full batches', async () => {
      collector.fault = answer(503, { 'retry-after': '1' });
      const { exporter } = start();
      const span: any = { attributes: callAttributes(), duration: [0, 1], endTime: [Date.now() / 1000, 0] };
      exporter.export([span], () => {});
      await until(() => exporter.stats().consecutiveFailures, 'the refusal');
      collector.fault = undefined;
      for (let count = 1; count < 130; count++) exporter.export([span], () => {});
      await exporter.forceFlush();
      assert.deepEqual(
        collector.bodies.map(({ batch }) => batch.length).sort((a, b) => a - b),
        [30, 100],
      );
    });

    it('warns at the third failure in a row', async () => {
      collector.fault = (response, attempt) => attempt <= 3 && answer(507)(response);
      const counts: number[] = [];
      const { provider, call } = start({ onFlushError: () => counts.push(warnings().length) });
      call();
      await provider.shutdown();
      assert.deepEqual(counts, [0, 0, 1]);
    });

    it('counts exactly what an overflow drops', async () => {
      collector.fault = answer(503);
      const { provider, exporter, numberedCalls } = start({ maxQueueSize: 250 });
      await numberedCalls(1000);
      await provider.forceFlush();
      assert.equal(exporter.stats().queueSize, 250);
      collector.fault = undefined;
      await exporter.forceFlush();
      assert.deepEqual(serialsOf(collector.events), serialsUpTo(250));
      assert.equal(exporter.stats().totalDropped, 750);
      assert.equal(warnings().filter((line) => line.includes('full at 250')).length, 1);
    });

    it('counts and reports what is left at shutdown', async () => {
      collector.fault = answer(429, { 'retry-after': '3600' });
      const { exporter, failures } = start();
      exporter.export(
        [{ attributes: callAttributes(), duration: [0, 1], endTime: [Date.now() / 1000, 0] }],
        () => {},
      );
      await exporter.shutdown();
      assert.deepEqual(failures.at(-1)!.details, {
        droppedEvents: 1,
        consecutiveFailures: 1,
        totalDropped: 1,
      });
      assert.equal(exporter.stats().queueSize, 0);
    });

    it('drops a batch that is rejected for good, and goes on', async () => {
      collector.fault = (response, attempt) => attempt === 1 && answer(400)(response);
      const { provider, exporter, numberedCalls } = start();
      await numberedCalls(150);
      await assert.rejects(provider.forceFlush());
      assert.equal(collector.events.length, 50);
      assert.equal(exporter.stats().totalDropped, 100);
    });

    for (const [kind, onFlushError] of [
      ['throws', () => assert.fail('from the hook')],
      ['rejects', () => Promise.reject(new Error('from the hook'))],
    ] as const) {
      it(`goes on when onFlushError ${kind}`, async () => {
        collector.fault = (response, attempt) => attempt === 1 && answer(500)(response);
        const { provider, call } = start({ onFlushError });
        call();
        await provider.forceFlush();
        assert.equal(collector.events.length, 1);
      });
    }

    it('doubles its backoff up to 15 s, with jitter', () => {
      const clock = useOwnClock();
      const attempts: number[] = [];
      const batcher = new EventBatcher(resolveOptions({ apiKey: API_KEY, collectorUrl: collector.url }));
      sinon.stub(HttpSender.prototype, 'send').callsFake((_body, onResult): any => {
        attempts.push(clock.now);
        setTimeout(onResult, 0, { code: 'ECONNREFUSED' });
        return {};
      });
      batcher.add({ attributes: callAttributes(), duration: [0, 1], endTime: [1, 0] });
      clock.tick(80_000);
      batcher.close();
      const shares = [250, 500, 1000, 2000, 4000, 8000, 15_000, 15_000].map(
        (ceiling, index) => (attempts[index + 1] - attempts[index] - 1) / ceiling,
      );
      clock.restore();
      assert.ok(
        shares.every((share) => share >= 0.49 && share <= 1.01),
        String(shares),
      );
      assert.ok(new Set(shares).size > 4);
    });
  });

  describe('the key', () => {
    it('works with the spaces and the newline of a secret file', async () => {
      const { provider, call } = start({ apiKey: `  ${API_KEY}\r\n` });
      call();
      await provider.forceFlush();
      assert.equal(collector.events.length, 1);
    });

    for (const [what, options, warning] of [
      ['is refused', { apiKey: 'wrong-5ecretKey' }, /refused the API key/],
      ['is missing', { apiKey: undefined }, /no API key/],
      ['has a line break inside', { apiKey: 'one-5ecretKey\nx-injected: 1' }, /line break/],
      ['would travel in the clear', { collectorUrl: 'http://collector.example.test:9' }, /only over HTTPS/],
    ] as const) {
      it(`gives one warning, and counts the drops, when it ${what}`, async () => {
        const { provider, exporter, failures, numberedCalls } = start(options);
        for (const calls of [150, 1]) {
          await numberedCalls(calls);
          await assert.rejects(provider.forceFlush());
        }
        assert.equal(warnings().length, 1);
        assert.match(warnings()[0], warning);
        assert.equal(exporter.stats().totalDropped, 151);
        assert.equal(failures.length, 2);
        assert.doesNotMatch(
          inspect([failures, warnings(), exporter], { depth: 9, showHidden: true }),
          /5ecretKey/,
        );
      });
    }

    it('sends a full queue at once, and drops the unsent events too when the key is refused', async () => {
      const span: any = { attributes: callAttributes(), duration: [0, 1], endTime: [Date.now() / 1000, 0] };
      const small = start({ maxQueueSize: 3 });
      const refused = start({ apiKey: 'wrong-key-of-a-queue' });
      for (let count = 0; count < 3; count++) small.exporter.enqueue(span);
      for (let count = 0; count < 105; count++) refused.exporter.enqueue(span);
      await until(() => collector.events.length === 3 && refused.failures.length, 'both requests', 15_000);
      for (let count = 0; count < 2; count++) refused.exporter.enqueue(span);
      await refused.exporter.forceFlush();
      assert.deepEqual(
        refused.failures.map(({ details }) => details.droppedEvents),
        [105, 2],
      );
    });

    it('goes nowhere when the variable with the URL is mistyped', async () => {
      sinon.stub(process, 'env').value({ APIDEPTH_COLLECTOR_URL: collector.url.replace('https', 'htps') });
      const lookup = sinon.spy(dns, 'lookup');
      const { provider, exporter, call } = start({ collectorUrl: undefined });
      call();
      await assert.rejects(provider.forceFlush());
      await sleep(50);
      sinon.assert.notCalled(lookup);
      assert.equal(exporter.stats().totalDropped, 1);
      assert.match(warnings().join('\n'), /^.*APIDEPTH_COLLECTOR_URL.*nothing is sent to Apidepth.*$/);
    });

    it('goes nowhere under OTEL_SDK_DISABLED', async () => {
      sinon.stub(process, 'env').value({ OTEL_SDK_DISABLED: 'TRUE' });
      const instrumentation = new ApidepthInstrumentation({ apiKey: API_KEY, collectorUrl: collector.url });
      const { provider, call } = start();
      call();
      await provider.forceFlush();
      await sleep(100);
      instrumentation.disable();
      assert.deepEqual([collector.registryRequests, collector.attempts, warnings()], [0, [], []]);
    });

    for (const [type, body, accepted] of [
      ['text/html', '<!doctype html><title>Sign in</title>', false],
      ['text/plain', '\n<html><form>', false],
      ['text/html', 'x'.repeat(600_000), false],
      ['text/html', 'OK', true],
      ['application/json', '{"note":"<b>"}', true],
    ] as const) {
      it(`is ${accepted ? '' : 'not '}taken as accepted by a 200 with ${JSON.stringify(body.slice(0, 20))}`, async () => {
        collector.fault = (response) => response.writeHead(200, { 'content-type': type }).end(body);
        const { provider, exporter, call } = start();
        call();
        await provider.forceFlush().catch(() => {});
        assert.equal(exporter.stats().totalDropped, accepted ? 0 : 1);
        assert.match(warnings().join(), accepted ? /^$/ : /web page \(HTTP 200\), such as a sign-in page/);
      });
    }

    it('follows no redirect', async () => {
      const elsewhere = await startStrictCollector();
      collector.fault = answer(307, { location: `${elsewhere.url}/v1/events` });
      const { provider, failures, call } = start();
      call();
      await assert.rejects(provider.forceFlush());
      await elsewhere.close();
      assert.deepEqual(elsewhere.attempts, []);
      assert.match(failures[0].error.message, /redirect/);
    });
  });
});
