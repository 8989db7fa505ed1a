import assert from 'node:assert/strict';
import { withBaseline } from '../../src/report/baseline/compare';
import { calls, modelCalls, request, START, summarize } from './calls';

const times = (count: number, make: () => unknown[]) => Array.from({ length: count }, make).flat();
const orders = (requests: number, each: number, source = 'src/pay.js:41') =>
  times(requests, () => request('GET /orders/:id', calls(each), { source }));
const chats = (requests: number, input: number) =>
  times(requests, () =>
    request(
      'POST /chat',
      modelCalls(1, () => ({ tokens: { input, output: 100 } })),
    ),
  );
const failing = (template: string) => calls(20, () => ({ template, outcome: 'server_error', status: 500 }));

/** Through JSON, as a baseline comes. */
const saved = (observations) => JSON.parse(JSON.stringify(summarize(observations)));
const compare = (now, before, vendorAt = (_host: string): string | undefined => undefined) =>
  withBaseline(summarize(now), Array.isArray(before) ? saved(before) : before, vendorAt);
const news = (...given: Parameters<typeof compare>) =>
  compare(...given)
    .findings.filter(({ known, severity }) => !known && severity !== 'note')
    .map(({ kind, vendor }) => `${kind} ${vendor}`);

describe('a run beside its baseline', () => {
  it('warns of a route that makes more calls for each request', () => {
    const [finding] = compare(orders(5, 4), orders(20, 1)).findings;
    assert.deepEqual(finding, {
      kind: 'more_calls',
      severity: 'warning',
      vendor: 'stripe',
      route: 'GET /orders/:id',
      message: 'GET /orders/:id makes 4 calls for each request, against 1 in the baseline.',
    });
  });

  it('blames the vendor whose calls have grown', () => {
    const route = (extra: number) =>
      request('GET /', [...calls(4), ...calls(extra, () => ({ vendor: 'github' }))]);
    assert.deepEqual(news(route(4), route(1)), ['more_calls github']);
  });

  it('warns of more tokens, of a new vendor, and of more calls in a script', () => {
    assert.deepEqual(news(chats(3, 4000), chats(3, 1000)), ['more_tokens openai']);
    assert.deepEqual(news([...orders(3, 1), ...chats(1, 10)], orders(3, 1)), ['new_vendor openai']);
    assert.deepEqual(news(calls(9), calls(3)), ['more_calls stripe']);
  });

  const polls = (count: number) => calls(count, () => ({ template: '/poll', longPoll: true }));
  for (const [name, now, before] of [
    ['more traffic', [...orders(200, 2), ...chats(90, 1000)], [...orders(5, 2), ...chats(2, 1000)]],
    [
      'another order and moved lines',
      [...chats(2, 900), ...orders(5, 2, 'src/b.js:9')],
      [...orders(5, 2), ...chats(2, 900)],
    ],
    ['other timings', calls(5, () => ({ durationMs: 900 })), calls(5)],
    [
      'a few more calls or tokens',
      [...orders(1, 9), ...chats(3, 1300)],
      [...orders(1, 8), ...chats(3, 1000)],
    ],
    [
      'retries',
      request(
        'GET /',
        calls(3, (index) => ({ resendCount: index })),
      ),
      request('GET /', calls(1)),
    ],
    ['more long polls', polls(30), polls(3)],
    [
      "work after the reply that grows with a server's traffic",
      [...orders(50, 1), ...calls(50)],
      [...orders(5, 1), ...calls(5)],
    ],
  ] as const) {
    it(`sees no regression in ${name}`, () => assert.deepEqual(news(now, before), []));
  }

  it('notes a new endpoint, and says what fell or went away', () => {
    const refunds = calls(1, () => ({ template: '/v1/refunds' }));
    const { findings, changes } = compare(
      [...orders(2, 1), ...refunds],
      [...orders(2, 5), ...chats(1, 10), ...failing('/v1/old')],
    );
    assert.deepEqual(
      findings
        .filter(({ kind }) => kind === 'new_endpoint')
        .map(({ severity, message }) => [severity, message]),
      [['note', 'The baseline did not call GET /v1/refunds.']],
    );
    for (const change of [
      'openai is no longer called.',
      'stripe: GET /v1/old is no longer called.',
      'GET /orders/:id makes 1 call for each request, against 5 in the baseline.',
      'stripe: the finding failing is gone.',
    ])
      assert.ok(changes?.includes(change), `${change} in ${changes?.join('\n')}`);
  });

  it('knows a finding whose figures have changed, and not one about another route', () => {
    const fanOut = (route: string, count: number) => [
      ...calls(1),
      {
        attribution: {
          vendor: 'stripe',
          endpoint: { method: 'GET', template: '/v1/charges/:id' },
          route,
          fanOut: { count, ms: 500 },
        },
      },
    ];
    const nPlusOnes = (route: string) =>
      Array.from({ length: 3 }, (_, index) => fanOut(route, 10 + index)).flat();
    assert.deepEqual(news([...failing('/v1/a'), ...calls(2)], failing('/v1/a')), []);
    assert.deepEqual(news(nPlusOnes('GET /a'), nPlusOnes('GET /a')), []);
    assert.deepEqual(news(nPlusOnes('GET /b'), nPlusOnes('GET /a')), ['n_plus_one stripe']);

    const { findings, ...rest } = saved(nPlusOnes('GET /a'));
    const old = {
      ...rest,
      findings: findings.map((finding) => ({ ...finding, route: undefined, endpoints: undefined })),
    };
    assert.deepEqual(news(nPlusOnes('GET /a'), old), []);
    assert.deepEqual(news(nPlusOnes('GET /b'), old), ['n_plus_one stripe']);
  });

  it("never knows a regression from the baseline's own comparison", () => {
    assert.deepEqual(news(orders(1, 8), compare(orders(1, 3), orders(1, 1))), ['more_calls stripe']);
  });

  it('does not call a vendor new whose host the baseline could not name', () => {
    const before = { ...saved(calls(1)), otherHosts: ['api.openai.com'] };
    assert.deepEqual(
      news([...calls(1), ...modelCalls(5)], before, () => 'openai'),
      [],
    );
  });

  it('says so where an older baseline has no requests to compare', () => {
    const { findings, changes } = compare(orders(1, 5), {
      ...saved(orders(1, 1)),
      routes: undefined,
      startedAt: START,
    });
    assert.deepEqual(findings, []);
    assert.match(changes!.join(), /not compared, because a report before 0\.3\.0/);
  });
});
