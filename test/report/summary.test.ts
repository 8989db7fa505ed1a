import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Ledger } from '../../src/report/summary/ledger';
import { calls, START, summarize } from './calls';

function assertPercentiles(estimates, durations: ArrayLike<number>) {
  const sorted = Float64Array.from(durations).sort();
  for (const percent of [50, 95, 99]) {
    const exact = sorted[Math.ceil((percent * sorted.length) / 100) - 1]!;
    const estimate = estimates[`p${percent}`];
    assert.ok(Math.abs(estimate - exact) <= 0.011 * exact, `p${percent} is ${estimate}, not ${exact}`);
  }
}

describe('the summary', () => {
  it('counts a million calls exactly, with percentiles within 1.1%', function () {
    this.timeout(60_000);
    const ledger = new Ledger(START);
    const warm: number[] = [];
    for (let i = 0; i < 1e6; i++) {
      const coldStart = i % 10 === 0;
      const failed = i % 125 === 1;
      // An even spread over (0, 1), bent into a long tail.
      const durationMs = coldStart ? 90_000 : 20 / (1 - ((i * 0.6180339887) % 1)) ** 0.7;
      if (!coldStart) warm.push(durationMs);
      ledger.add({
        vendor: 'stripe',
        template: '/',
        timing: {},
        startTime: START + i,
        durationMs,
        coldStart,
        failed,
        outcome: failed ? 'timeout' : 'success',
      });
    }
    const [vendor] = ledger.summarize().vendors;
    for (const totals of [vendor!, vendor!.endpoints[0]!]) {
      assert.deepEqual(totals.outcomes, { success: 992_000, timeout: 8000 });
      assert.deepEqual([totals.calls, totals.failed, totals.coldStarts], [1e6, 8000, 100_000]);
      assertPercentiles(totals.latencyMs, warm);
    }
  });

  it('gives nearest-rank percentiles for any few calls', () => {
    const durations = fc.array(fc.double({ min: 0.01, max: 1e6, noNaN: true }), {
      minLength: 1,
      maxLength: 120,
    });
    const property = fc.property(durations, (list) => {
      assertPercentiles(
        summarize(calls(list.length, (i) => ({ durationMs: list[i] }))).vendors[0]!.latencyMs,
        list,
      );
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it('does not count a cancellation or an expected status as a failure', () => {
    const kinds = [
      { outcome: 'cancelled' },
      { outcome: 'client_error', failed: false },
      { outcome: 'client_error' },
    ];
    const { failed, failures, outcomes } = summarize(calls(3, (i) => kinds[i] as any)).vendors[0]!;
    assert.deepEqual(
      [failed, failures, outcomes],
      [1, { client_error: 1 }, { cancelled: 1, client_error: 2 }],
    );
  });

  it('bounds its rows, and still counts every call', () => {
    const summary = summarize([
      ...calls(400, (i) => ({
        template: `/${i}`,
        rateLimit: { bucket: `b${i}`, requests: { remaining: 1 } },
      })),
      ...calls(150, (i) => ({ vendor: `v${i}` })),
      ...Array.from({ length: 80 }, (_, i) => `host${i}.example`),
    ]);
    const { endpoints, quotas } = summary.vendors[0]!;
    assert.deepEqual([summary.calls, summary.vendors.length, summary.otherHosts.length], [550, 101, 50]);
    assert.deepEqual([endpoints.length, endpoints[0]!.template, endpoints[0]!.calls], [251, '(other)', 150]);
    assert.equal(quotas.length, 16);
    assert.equal(summary.vendors.find(({ name }) => name === '(other)')!.calls, 51);
  });

  it('keeps three minutes of timeline and of quota history', () => {
    const list = calls(6000, (i) => ({ rateLimit: { requests: { remaining: 9000 - i } } }));
    const { timeline, quotas } = summarize([...list, list[0]!]).vendors[0]!;
    assert.equal(timeline.length, 180);
    assert.deepEqual(timeline[0], { at: START + 420_000, calls: 10, failed: 0, p50: 50, p95: 50 });
    assert.equal(quotas[0]!.history.length, 181);
    assert.equal(quotas[0]!.remaining, 3001);
  });

  it("keeps the end of a burst in a quota's history", () => {
    const list = calls(6, (i) => ({
      startTime: START + (i < 5 ? i * 100 : 30_000),
      rateLimit: { requests: { remaining: Math.max(0, 4 - i) } },
    }));
    const { history } = summarize(list).vendors[0]!.quotas[0]!;
    assert.deepEqual(
      history.map(({ at, remaining }) => [at - START, remaining]),
      [
        [50, 4],
        [450, 0],
        [30_050, 0],
      ],
    );
  });

  it('shares out each duration in full, whatever the vendor claims', () => {
    const timings = [{ queueMs: 5, tcpMs: 10, serverMs: 20, ttfbMs: 40 }, { serverMs: 9999, ttfbMs: 50 }, {}];
    const { timeMs } = summarize(calls(3, (i) => ({ timing: timings[i] }))).vendors[0]!;
    assert.deepEqual(timeMs, {
      stall: 0,
      queue: 5,
      connect: 10,
      vendor: 70,
      network: 5,
      wait: 50,
      download: 10,
    });
  });

  it('gives each endpoint its own quota, and the vendor the tightest', () => {
    const { quota, endpoints } = summarize([
      ...calls(2, () => ({ rateLimit: { bucket: 'core', requests: { limit: 5000, remaining: 100 } } })),
      ...calls(1, () => ({
        template: '/search',
        rateLimit: { bucket: 'search', requests: { limit: 30, remaining: 20 } },
      })),
    ]).vendors[0]!;
    assert.deepEqual(
      [quota!.bucket, ...endpoints.map((endpoint) => endpoint.quota!.remaining)],
      ['core', 100, 20],
    );
  });

  it('takes the lowest count when parallel replies overtake each other', () => {
    const list = calls(4, (i) => ({
      startTime: START + i,
      rateLimit: { requests: { limit: 100, remaining: [99, 96, 98, 97][i], resetAt: START + 60_000 } },
    }));
    assert.equal(summarize(list).vendors[0]!.quota!.remaining, 96);
  });
});
