import assert from 'node:assert/strict';
import { resolveOptions } from '../../src/config/options';
import { hashModelName } from '../../src/facts/cost/bill';
import { PRICES_DATE } from '../../src/facts/cost/estimate';
import { Ledger } from '../../src/report/summary/ledger';
import { calls, failure, from, modelCalls, otherCalls, request, START, summarize } from './calls';

/** As `run --json` writes it. */
const saved = (list) => JSON.parse(JSON.stringify(summarize(list)));
const spendingOf = ({ tokens, costUsd, unpricedCalls, unpricedFor }) => ({
  tokens,
  costUsd,
  unpricedCalls,
  unpricedFor,
});

describe("the summary's costs", () => {
  it('are the same at each level, with the calls that they lack by cause', () => {
    const summary = saved(
      request('POST /chat', [
        ...modelCalls(3),
        ...modelCalls(1, () => ({
          tokens: { input: 5, cacheWrite: 2, reasoning: 0 },
          costUsd: undefined,
          unpriced: 'price',
        })),
        ...modelCalls(2, () => ({ tokens: undefined, costUsd: undefined, unpriced: 'usage' })),
      ]),
    );
    const [vendor] = summary.vendors;
    const [{ model: _, input, output, cacheRead, cacheWrite, reasoning, ...cost }] = vendor.tokensByModel;
    const model = { tokens: { input, output, cacheRead, cacheWrite, reasoning }, ...cost };
    for (const level of [
      summary,
      vendor,
      model,
      vendor.endpoints[0],
      vendor.endpoints[0].callers[0],
      summary.routes[0],
    ]) {
      assert.deepEqual(spendingOf(level), {
        tokens: { input: 3605, output: 900, cacheRead: 3000, cacheWrite: 2, reasoning: 0 },
        costUsd: 0.01425,
        unpricedCalls: 3,
        unpricedFor: { price: 1, usage: 2 },
      });
    }
    assert.equal(summary.pricesDate, PRICES_DATE);
  });

  it('are absent without a call to a model', () => {
    const { costUsd, tokens, pricesDate, unpricedCalls } = saved(calls(3));
    assert.deepEqual([costUsd, tokens, pricesDate, unpricedCalls], [undefined, undefined, undefined, 0]);
  });

  it('are estimated by the settings, for calls that arrive without one', () => {
    const costWith = (options) => {
      const ledger = new Ledger(START, resolveOptions(options));
      const bill = { modelHashes: [hashModelName('ours')] };
      ledger.add(modelCalls(1, () => ({ bill, costUsd: undefined }))[0]!);
      return ledger.summarize().costUsd;
    };
    const prices = { ours: { input: 10, output: 100 } };
    assert.deepEqual([costWith({ prices }), costWith({ prices, costs: false })], [0.042, undefined]);
  });

  it('reach a caller that is told late, or else say that they lack the call', () => {
    const routeAfter = (count) => {
      const [call, attribution] = from({ route: 'POST /chat' }, modelCalls(1));
      const [route] = saved([call, ...calls(count, (i) => ({ id: `other-${i}` })), attribution]).routes;
      return [route.costUsd, route.unpricedCalls];
    };
    assert.deepEqual(routeAfter(2000), [0.00475, undefined]);
    assert.deepEqual(routeAfter(6000), [undefined, 1]);
  });
});

describe("the summary's errors", () => {
  it('go by the code, or else the type', () => {
    const kinds = [
      failure(404, 'model_not_found'),
      failure(400, 'model_not_found'),
      failure(404),
      { outcome: 'network_error', errorType: 'ENOTFOUND' },
      { outcome: 'client_error', status: 200, errorType: 'constructor' },
      {},
    ];
    const { errors } = saved(calls(6, (i) => kinds[i] as any)).vendors[0].endpoints[0];
    assert.deepEqual(errors, { model_not_found: 2, 404: 1, ENOTFOUND: 1, constructor: 1 });
  });

  it('are bounded, and still count every failure', () => {
    const { errors } = saved(calls(100, (i) => failure(400, `code_${i}`))).vendors[0].endpoints[0];
    assert.deepEqual([Object.keys(errors).length, errors['(other)']], [31, 70]);
  });
});

describe("the summary's log", () => {
  it('has each call with its caller, and nothing that only the report uses', () => {
    const list = modelCalls(1, () => ({
      ...failure(400, 'too_long'),
      requestId: 'req_1',
      kind: 7,
      timing: { ttfbMs: 40 },
    }));
    const caller = { route: 'POST /chat', source: 'src/chat.js:12', inbound: 'a' };
    assert.deepEqual(saved(from(caller, list)).log, [
      {
        startedAt: START,
        durationMs: 50,
        timeMs: { wait: 40, download: 10 },
        vendor: 'openai',
        method: 'POST',
        template: '/v1/chat/completions',
        model: 'gpt-4o',
        status: 400,
        outcome: 'client_error',
        errorType: '400',
        errorCode: 'too_long',
        requestId: 'req_1',
        tokens: { input: 1200, output: 300, cacheRead: 1000 },
        costUsd: 0.00475,
        ...caller,
      },
    ]);
  });

  it('keeps the latest 1,000, the first failures, each new error and the slowest, but no long poll as slow', () => {
    const early = (i) => {
      if (i < 10) return failure(i === 8 ? 503 : 500);
      return i < 20 && { durationMs: 100 + i, longPoll: i === 19 };
    };
    const indexes = saved(calls(5000, early)).log.map(({ startedAt }) => (startedAt - START) / 100);
    assert.deepEqual(indexes, [0, 1, 2, 8, 16, 17, 18, ...Array.from({ length: 1000 }, (_, i) => 4000 + i)]);
  });

  it("has 2,000 at most, and each endpoint's first failure among them", () => {
    const failures = calls(4500, (i) => ({ ...failure(500), vendor: `v${i % 9}`, template: `/${i % 100}` }));
    const { log } = saved([...failures, ...calls(1000)]);
    const failed = log.filter(({ errorType }) => errorType).map(({ vendor, template }) => vendor + template);
    assert.deepEqual([log.length, new Set(failed).size], [2000, 900]);
  });
});

describe("the summary's routes", () => {
  it('count a request that is still open', () => {
    const open = from({ route: 'GET /a', inbound: 'open' }, calls(2));
    const [route] = summarize([...request('GET /a', calls(2)), ...open]).routes!;
    assert.deepEqual([route.requests, route.calls], [2, 4]);
  });

  it('count requests without calls too, but list only routes that made one', () => {
    const scan = Array.from({ length: 400 }, (_, i) => request(`GET /scan${i}`, [])).flat();
    const list = [
      ...scan,
      ...request('GET /a', []),
      ...request('GET /a', calls(3), { waitMs: 70 }),
      ...request('GET /a', []),
    ];
    assert.deepEqual(saved(list).routes, [{ route: 'GET /a', requests: 3, calls: 3, timeMs: 70 }]);
  });

  it('are bounded, and still count every call', () => {
    const { routes } = saved(Array.from({ length: 300 }, (_, i) => request(`GET /${i}`, calls(1))).flat());
    assert.deepEqual(
      [routes.length, routes[0]],
      [251, { route: '(other)', requests: 50, calls: 50, timeMs: 2500 }],
    );
  });
});

describe("the summary's other hosts", () => {
  it('are measured, count in no total and make no finding', () => {
    const attribution = {
      callId: 'a',
      vendor: 'api.acme.com',
      route: 'GET /a',
      endpoint: { method: 'GET', template: '/v1/charges/:id' },
    };
    const summary = saved([
      ...otherCalls('api.acme.com', 12, () => ({ ...failure(500), id: 'a' })),
      { attribution },
    ]);
    const { calls: count, failed, vendors, findings, routes, otherHosts, hosts, log } = summary;
    assert.deepEqual(
      [count, failed, vendors, findings, routes, otherHosts],
      [0, 0, [], [], [], ['api.acme.com']],
    );
    assert.deepEqual(
      [hosts[0].name, hosts[0].failed, hosts[0].endpoints[0].latencyMs.p50],
      ['api.acme.com', 12, 50],
    );
    assert.deepEqual([log[11].host, log[11].vendor, log[11].route], ['api.acme.com', undefined, 'GET /a']);
  });

  it('are bounded', () => {
    const { hosts } = saved(Array.from({ length: 80 }, (_, i) => otherCalls(`h${i}.example`, 1)).flat());
    assert.deepEqual([hosts.length, hosts[0].name, hosts[0].calls], [51, '(other)', 30]);
  });
});

describe('a long poll', () => {
  it('counts as a call, but in no latency and no time', () => {
    const [vendor] = saved(calls(10, (i) => i < 5 && { longPoll: true, durationMs: 20_000 })).vendors;
    assert.deepEqual(
      [vendor.calls, vendor.longPolls, vendor.latencyMs.p99, vendor.timeMs.wait],
      [10, 5, 50, 250],
    );
    assert.deepEqual(
      vendor.timeline.flatMap(({ p95 }) => p95 ?? []),
      [50],
    );
  });
});
