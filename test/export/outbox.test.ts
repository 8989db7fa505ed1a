import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { context } from '@opentelemetry/api';
import sinon from 'sinon';
import { realTimers } from '../../src/base/real-timers';
import { Exporter } from '../../src/export/exporter';
import { httpReceipt } from '../../src/export/otlp/receipts';
import { UNTRACED } from '../../src/spans/shared-api';
import { useOwnClock } from '../support/own-clock';

const REFUSED = { code: 'ECONNREFUSED' };
const LATEST_ONLY = { maxOpen: () => 1, merge: (_earlier, later) => later };
const answer = (status: number, headers = {}) => ({ status, headers });
const NEVER = new Promise(() => {});
const after = (ms: number, result: object = answer(200)) =>
  new Promise((resolve) => setTimeout(resolve, ms, result));
const addEach = (outbox, ...texts: string[]) => texts.forEach((text) => outbox.add(Buffer.from(text), 1));
const MIB = 1024 * 1024;

describe('the outbox', () => {
  let clock: ReturnType<typeof useOwnClock>;
  beforeEach(
    () =>
      void (clock = useOwnClock({ toFake: ['setTimeout', 'clearTimeout', 'setImmediate', 'performance'] })),
  );
  afterEach(() => {
    clock.restore();
    sinon.restore();
  });

  function start(rules = {}) {
    const backend = { fault: REFUSED as any, attempts: 0, times: [] as number[], received: [] as Buffer[] };
    const sender = {
      hangUp() {},
      send(body, onResult) {
        backend.attempts++;
        backend.times.push(clock.now);
        const fault =
          typeof backend.fault === 'function' ? backend.fault(String(Buffer.from(body))) : backend.fault;
        if (!fault) backend.received.push(Buffer.from(body));
        void Promise.resolve(fault ?? { status: 200, headers: {} }).then(onResult);
        return { hasLeft: () => true };
      },
    };
    const exporter = new Exporter('traces', 'otlp', { sender, judge: httpReceipt } as any, rules);
    exporter.onReceipt = () => {};
    return { backend, sender, exporter, outbox: exporter.outbox };
  }

  it('delivers every batch once after an outage of a minute, of more than fits uncompressed', async () => {
    const { backend, outbox } = start();
    const batches = Array.from({ length: 240 }, (_, index) => Buffer.alloc(MIB / 4, `batch ${index}`));
    for (const batch of batches) {
      outbox.add(batch, 512);
      await clock.tickAsync(250);
    }
    assert.ok(backend.attempts < 40, `${backend.attempts} attempts`);
    backend.fault = undefined;
    await clock.tickAsync(5000);
    assert.deepEqual(outbox.counts, { queued: 0, delivered: 240 * 512, rejected: 0, lost: 0 });
    assert.ok(backend.received.every((body, index) => body.equals(batches[index])));
  });

  it('holds at most 32 MiB, and counts the oldest as lost', () => {
    const { outbox } = start();
    const noise = randomBytes(MIB - 1024);
    for (let index = 0; index < 36; index++) outbox.add(noise, 10);
    assert.deepEqual(outbox.counts, { queued: 320, delivered: 0, rejected: 0, lost: 40 });
  });

  it('gives up on a batch after ten minutes', async () => {
    const { outbox } = start();
    outbox.add(Buffer.from('old'), 3);
    await clock.tickAsync(9 * 60_000);
    assert.equal(outbox.counts.lost, 0);
    await clock.tickAsync(2 * 60_000);
    assert.deepEqual([outbox.counts.lost, clock.countTimers() <= 1], [3, true]);
  });

  it('keeps only the latest of cumulative batches', async () => {
    const { backend, outbox } = start(LATEST_ONLY);
    for (const text of ['1', '2', '3']) {
      outbox.add(Buffer.from(text), 1);
      await clock.tickAsync(1);
    }
    backend.fault = undefined;
    await clock.tickAsync(5000);
    assert.deepEqual([backend.received.map(String), outbox.counts.lost], [['3'], 0]);
  });

  it('lets a flush wait for the cumulative batch that replaces its own', async () => {
    const { backend, outbox } = start(LATEST_ONLY);
    outbox.add(Buffer.from('1'), 1);
    const flushed = outbox.flush().then(() => backend.received.map(String));
    await clock.tickAsync(1);
    outbox.add(Buffer.from('2'), 1);
    await clock.tickAsync(1000);
    backend.fault = undefined;
    await clock.tickAsync(1000);
    assert.deepEqual(await flushed, ['2']);
  });

  it('waits as Retry-After says, also in a flush', async () => {
    const { backend, outbox } = start();
    backend.fault = { status: 503, headers: { 'retry-after': '2' } };
    outbox.add(Buffer.from('spans'), 1);
    await clock.tickAsync(1);
    backend.fault = undefined;
    const flushed = outbox.flush();
    await clock.tickAsync(1900);
    assert.equal(backend.attempts, 1);
    await clock.tickAsync(400);
    await flushed;
    assert.equal(outbox.counts.delivered, 1);
  });

  /** How long a flush takes. */
  async function timed(outbox, patience?) {
    const from = clock.now;
    const flushed = outbox.flush(patience).then(() => clock.now - from);
    await clock.tickAsync(30_000);
    return flushed;
  }

  it('sends the others while one batch always gets a 504, and backs off from that one', async () => {
    const { backend, outbox } = start();
    backend.fault = (text) => (text === 'bad' ? answer(504) : undefined);
    addEach(outbox, 'bad');
    for (let round = 1; round <= 30; round++) {
      await clock.tickAsync(2000);
      addEach(outbox, 'good');
    }
    await clock.tickAsync(4000);
    assert.deepEqual(outbox.counts, { queued: 1, delivered: 30, rejected: 0, lost: 0 });
    assert.ok(backend.attempts < 30 + 40, `${backend.attempts} attempts`);
    assert.equal(await timed(outbox), 4000);
    addEach(outbox, 'good');
    assert.ok((await timed(outbox)) <= 500, 'each flush waits for the bad batch');
    assert.equal(outbox.counts.delivered, 31);
  });

  it('keeps the order through a short outage where the rules ask for that, but not for ever', async () => {
    const { backend, outbox } = start({ maxOpen: () => 1, overtakenAfter: 5 });
    backend.fault = () => (backend.attempts < 4 ? answer(502) : undefined);
    addEach(outbox, '1', '2');
    await clock.tickAsync(5000);
    backend.fault = (text) => (text === '3' ? answer(502) : undefined);
    addEach(outbox, '3', '4');
    await clock.tickAsync(10_000);
    assert.deepEqual(backend.received.map(String), ['1', '2', '4']);
  });

  it('drops a cumulative batch that fails after a later one has come', async () => {
    const { backend, outbox } = start(LATEST_ONLY);
    backend.fault = after(100, answer(503));
    addEach(outbox, '1');
    await clock.tickAsync(1);
    backend.fault = undefined;
    addEach(outbox, '2');
    await clock.tickAsync(5000);
    assert.deepEqual([backend.received.map(String), outbox.counts.queued], [['2'], 0]);
  });

  it('opens eight attempts, counts their failures as one, and then tries one at a time', async () => {
    const { backend, outbox } = start();
    backend.fault = after(10, REFUSED);
    addEach(outbox, ...Array(10).fill('spans'));
    await clock.tickAsync(100);
    assert.equal(backend.attempts, 8);
    backend.fault = NEVER;
    await clock.tickAsync(161);
    assert.equal(backend.attempts, 9);
  });

  it('waits a full minute for a Retry-After of 60, and spares a flush the wait', async () => {
    const { backend, outbox } = start();
    backend.fault = () => (backend.attempts === 1 ? answer(429, { 'retry-after': '60' }) : undefined);
    addEach(outbox, 'spans');
    assert.equal(await timed(outbox), 0);
    await clock.tickAsync(40_000);
    assert.deepEqual(backend.times, [0, 60_000]);
  });

  it('takes no Retry-After beyond ten minutes', async () => {
    const { backend, outbox } = start({ maxAgeMs: Infinity });
    backend.fault = () => (backend.attempts === 1 ? answer(429, { 'retry-after': '86400' }) : undefined);
    addEach(outbox, 'spans');
    await clock.tickAsync(700_000);
    assert.deepEqual(backend.times, [0, 600_000]);
  });

  it('cuts a long backoff short for a flush, unless that is unhurried', async () => {
    const { backend, outbox } = start({ maxBackoffMs: 1e9, shortensFlushes: false });
    addEach(outbox, 'spans');
    await clock.tickAsync(60_000);
    const { attempts } = backend;
    while (backend.attempts === attempts) await clock.nextAsync();
    backend.fault = undefined;
    void outbox.flush({ ms: 1000, unhurried: true });
    await clock.tickAsync(1000);
    assert.equal(outbox.counts.delivered, 0);
    assert.deepEqual([await timed(outbox), outbox.counts.delivered], [0, 1]);
  });

  it('lets a flush wait while batches move, or an attempt is allowed more time, but not for later batches', async () => {
    const { backend, outbox } = start({ maxOpen: () => 1 });
    backend.fault = () => after(3000);
    addEach(outbox, 'a', 'b', 'c');
    setTimeout(addEach, 1000, outbox, 'later');
    assert.equal(await timed(outbox), 9000);
    addEach(outbox, 'a', 'b', 'c');
    assert.equal(await timed(outbox, { fixed: true }), 4000);
    backend.fault = () => after(7000);
    addEach(outbox, 'a');
    assert.equal(await timed(outbox, { attemptMs: 8000 }), 7000);
  });

  it('ends a flush when it hangs up, and leaves the exit nothing to try if that had waited', async () => {
    for (const [waitedMs, isTried] of [
      [10, true],
      [600, false],
    ] as const) {
      const { backend, sender, outbox } = start();
      const hangUp = sinon.spy(sender, 'hangUp');
      backend.fault = NEVER;
      addEach(outbox, 'spans');
      setTimeout(() => outbox.hangUp(), waitedMs);
      assert.deepEqual([await timed(outbox), hangUp.args], [waitedMs, [[]]]);
      assert.equal(outbox.lastDelivery(sender, Infinity) !== undefined, isTried);
    }
  });

  it('takes a batch that had left at an exit for delivered, unless the backend was failing', async () => {
    for (const failures of [0, 1]) {
      const { backend, sender, outbox } = start();
      backend.fault = () => (backend.attempts > failures ? after(5000) : REFUSED);
      addEach(outbox, 'spans');
      await clock.tickAsync(1000);
      const delivery = outbox.lastDelivery(sender, Infinity)!;
      assert.equal(delivery.step(), Infinity);
      delivery.end();
      // The first process of a container outlives its signal.
      await clock.tickAsync(10_000);
      assert.deepEqual(outbox.counts, { queued: failures, delivered: 1 - failures, rejected: 0, lost: 0 });
    }
  });

  it('is as patient and as wide as before once the backend has recovered', async () => {
    const { backend, sender, outbox } = start();
    addEach(outbox, 'spans');
    await timed(outbox);
    outbox.hangUp();
    backend.fault = undefined;
    await clock.tickAsync(5000);
    const { attempts } = backend;
    backend.fault = () => (backend.attempts - attempts <= 3 ? after(100, REFUSED) : undefined);
    addEach(outbox, 'a', 'b', 'c');
    assert.ok((await timed(outbox)) >= 225, 'the flush waits for the retry');
    assert.deepEqual(
      [new Set(backend.times.slice(attempts, attempts + 3)).size, outbox.counts.queued],
      [1, 0],
    );
    assert.ok(backend.times.at(-1)! - backend.times[attempts] <= 351);
    addEach(outbox, 'last');
    assert.ok(outbox.lastDelivery(sender, 0));
  });

  it('tries at once in a flush that follows one in vain', async () => {
    const { backend, outbox } = start();
    addEach(outbox, 'spans');
    await timed(outbox);
    await outbox.flush();
    backend.fault = undefined;
    assert.deepEqual([await outbox.flush(), outbox.counts.delivered], [undefined, 1]);
  });

  it('keeps the longest Retry-After of attempts that fail together', async () => {
    const { backend, outbox } = start();
    backend.fault = (text) => (text === 'a' ? answer(429, { 'retry-after': '9' }) : after(10, answer(503)));
    addEach(outbox, 'a', 'b');
    await clock.tickAsync(8999);
    assert.equal(backend.attempts, 2);
  });

  it('believes no more rejections than a batch has items', async () => {
    const { exporter, outbox } = start();
    exporter.protocol.judge = () => ({ rejected: 99 });
    addEach(outbox, 'spans');
    await outbox.flush();
    assert.deepEqual(outbox.counts, { queued: 0, delivered: 0, rejected: 1, lost: 0 });
  });

  it('drops the oldest that are waiting past maxItems, and none that is on its way', async () => {
    const { backend, outbox } = start({ maxItems: 2, maxOpen: () => 1 });
    backend.fault = after(100);
    addEach(outbox, 'a', 'b', 'c', 'd');
    await clock.tickAsync(1);
    backend.fault = undefined;
    await clock.tickAsync(200);
    assert.deepEqual(
      [backend.received.map(String), outbox.counts.lost, outbox.counts.delivered],
      [['c', 'd'], 1, 3],
    );
  });

  it('sends where no instrumentation traces it, and counts what it cannot encode', async () => {
    sinon.stub(console, 'error');
    const scope = sinon.spy(context, 'with');
    const { exporter, outbox } = start();
    exporter.protocol.encode = sinon.stub().throws();
    exporter.export([], 3);
    exporter.protocol.encode = () => Buffer.from('spans');
    exporter.export([], 1);
    await clock.tickAsync(1);
    assert.deepEqual([outbox.counts.lost, scope.firstCall.args[0]], [3, UNTRACED]);
  });

  it('tries at an exit whatever the backoff, again only if it reaches the backend, and then as usual', async () => {
    for (const [result, attempts] of [
      [REFUSED, 1],
      [answer(503), 2],
    ] as const) {
      const { backend, outbox } = start({ maxBackoffMs: 1e9 });
      addEach(outbox, 'spans');
      await clock.tickAsync(60_000);
      const send = sinon.stub().returns({});
      const delivery = outbox.lastDelivery({ send, hangUp() {} }, clock.now + 900)!;
      delivery.step();
      send.yield(result);
      // No timer fires at an exit.
      const now = sinon.stub(realTimers, 'now').returns(clock.now + 500);
      delivery.step();
      now.restore();
      delivery.end();
      assert.equal(send.callCount, attempts);
      backend.fault = undefined;
      await timed(outbox);
      assert.equal(outbox.counts.delivered, 1);
    }
  });

  it('does not take a batch for delivered at an exit after a flush has waited for it in vain', async () => {
    const { backend, sender, outbox } = start();
    backend.fault = NEVER;
    addEach(outbox, 'spans');
    await timed(outbox);
    outbox.lastDelivery(sender, Infinity)!.end();
    assert.equal(outbox.counts.queued, 1);
  });

  it('counts what it holds as lost when it closes, and sends no more', async () => {
    const { backend, sender, outbox } = start();
    const hangUp = sinon.spy(sender, 'hangUp');
    backend.fault = after(100);
    addEach(outbox, 'a', 'b');
    await clock.tickAsync(1);
    assert.equal(outbox.close(), 2);
    await clock.tickAsync(5000);
    assert.deepEqual(outbox.counts, { queued: 0, delivered: 0, rejected: 0, lost: 2 });
    sinon.assert.calledWith(hangUp as sinon.SinonSpy, true);
  });

  it('has a line for an outage after 10 s, and for losses at each tenfold', async () => {
    const stderr = sinon.stub(console, 'error');
    const { backend, exporter, outbox } = start();
    exporter.onReceipt = undefined;
    backend.fault = { code: 'ENETDOWN' };
    addEach(outbox, 'spans');
    await clock.tickAsync(10_000);
    sinon.assert.notCalled(stderr);
    await clock.tickAsync(4001);
    addEach(outbox, 'spans');
    await clock.tickAsync(20_000);
    backend.fault = answer(418);
    addEach(outbox, ...Array(20).fill('spans'));
    await clock.tickAsync(5000);
    assert.deepEqual(
      stderr.args.map(([, line]) => /: (No traces|\d+ spans?)/.exec(line)![1]),
      ['No traces', '1 span', '10 spans'],
    );
    backend.fault = undefined;
    addEach(outbox, 'spans');
    await clock.tickAsync(1);
    backend.fault = { code: 'EHOSTDOWN' };
    addEach(outbox, 'spans');
    await clock.tickAsync(20_000);
    assert.match(stderr.lastCall.args[1], /No traces .*EHOSTDOWN/);
  });

  it('lets a flush give up after 4 s, and the next after one attempt', async () => {
    const { outbox } = start();
    outbox.add(Buffer.from('spans'), 1);
    assert.deepEqual([await timed(outbox), await timed(outbox), outbox.counts.queued], [4000, 0, 1]);
  });
});
