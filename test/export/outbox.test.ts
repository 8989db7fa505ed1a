import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { Exporter } from '../../src/export/exporter';
import { httpReceipt } from '../../src/export/otlp/receipts';
import { useOwnClock } from '../support/own-clock';

const REFUSED = { code: 'ECONNREFUSED' };
const LATEST_ONLY = { maxOpen: () => 1, merge: (_earlier, later) => later };
const MIB = 1024 * 1024;

describe('the outbox', () => {
  let clock: ReturnType<typeof useOwnClock>;
  beforeEach(
    () =>
      void (clock = useOwnClock({ toFake: ['setTimeout', 'clearTimeout', 'setImmediate', 'performance'] })),
  );
  afterEach(() => clock.restore());

  function start(rules = {}) {
    const backend = { fault: REFUSED as any, attempts: 0, received: [] as Buffer[] };
    const sender = {
      hangUp() {},
      send(body, onResult) {
        backend.attempts++;
        const fault =
          typeof backend.fault === 'function' ? backend.fault(String(Buffer.from(body))) : backend.fault;
        if (!fault) backend.received.push(Buffer.from(body));
        void Promise.resolve(fault ?? { status: 200, headers: {} }).then(onResult);
        return { hasLeft: () => true };
      },
    };
    const exporter = new Exporter('traces', 'otlp', { sender, judge: httpReceipt } as any, rules);
    exporter.onReceipt = () => {};
    return { backend, outbox: exporter.outbox };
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

  it('holds at most 32 MiB, and counts the oldest as lost', async () => {
    const { outbox } = start();
    const noise = randomBytes(MIB - 1024);
    for (let index = 0; index < 36; index++) outbox.add(noise, 10);
    await clock.tickAsync(1);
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

  it('lets a flush give up after 4 s, and the next after one attempt', async () => {
    const { outbox } = start();
    outbox.add(Buffer.from('spans'), 1);
    const timed = async () => {
      const from = clock.now;
      const flushed = outbox.flush().then(() => clock.now - from);
      await clock.tickAsync(10_000);
      return flushed;
    };
    assert.deepEqual([await timed(), await timed(), outbox.counts.queued], [4000, 0, 1]);
  });
});
