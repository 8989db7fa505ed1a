import assert from 'node:assert/strict';
import { calls, madeBy, modelCalls, request, START, summarize, webhooks } from './calls';
import { finding } from './finding';

const refused = (status) => ({ outcome: 'client_error', status }) as const;
const down = { outcome: 'server_error', status: 503, template: '/v1/refunds' } as const;
const good = calls(300);
/** One call after another, each as long as `ms` says. */
const timed = (count, ms, more = (_index) => ({})) =>
  calls(count, (i) => ({ startTime: START + i * 1000, durationMs: ms(i), ...more(i) }));
const step = (i) => (i < 15 ? 20 : 300);
const series = (field, from, to, route = 'GET /orders') =>
  Array.from({ length: to - from + 1 }, (_, i) =>
    madeBy({ route, source: 'src/pay.js:41', [field]: { count: from + i, ms: 50 * (from + i) } }),
  );

describe('findings that name a cause', () => {
  finding('endpoint_down', {
    appears: {
      'behind a good total': [
        [...good, ...calls(8, () => down)],
        'GET /v1/refunds failed on 8 of 8 calls (100%): 8 server errors (503). ' +
          "Check the vendor's status page, and what you send. Example: status 503 at 2030-01-01T00:00:00Z.",
      ],
    },
    absent: {
      'when the whole vendor is failing': calls(20, () => down),
      'when one call succeeds at its fourth attempt': [
        ...good,
        ...calls(4, (i) => (i < 3 ? down : { template: down.template })),
      ],
      'on look-ups that find nothing': [...good, ...calls(8, () => ({ ...down, ...refused(404) }))],
    },
  });

  const slower =
    'GET /v1/charges/:id has slowed down: its replies took 20 ms earlier, and take 300 ms now. ' +
    "Check the vendor's status page, and whether you ask for more than before.";
  finding('slowdown', {
    appears: {
      'when latency rises and stays': [timed(30, step), slower],
      'on one table beside a steady one': [
        timed(
          60,
          (i) => (i % 2 ? step(i / 2) : 20),
          (i) => ({ kind: i % 2 }),
        ),
        slower,
      ],
      'long after the rise': [timed(2000, step), slower],
    },
    absent: {
      'after a recovery': timed(45, (i) => (i < 30 ? step(i) : 20)),
      'after a slow start': timed(40, (i) => (i < 15 ? 300 : 20)),
      'on a mix of fast and slow calls': timed(2000, (i) => ((i * 7919) % 13 < 6 ? 20 : 300)),
      'on a few milliseconds': timed(30, (i) => (i < 15 ? 2 : 20)),
      'when one hiccup holds a burst': timed(25, step, (i) => (i < 15 ? {} : { startTime: START + 20_000 })),
      'when we queue': timed(30, step, (i) => ({ timing: { queueMs: step(i) - 20 } })),
      'when our loop is blocked': timed(30, step, (i) => ({ timing: { stallMs: step(i) - 20 } })),
      'when the downloads grow': timed(30, step, () => ({ timing: { ttfbMs: 15 } })),
      'when a model writes more': timed(30, step, (i) => ({ tokens: { output: step(i) } })),
      'when a larger model takes over': timed(30, step, (i) => ({ requestModel: `size-${step(i)}` })),
      'when a long poll finds its queue empty': timed(30, step, () => ({ longPoll: true })),
      "on a user's own endpoint for polls": timed(30, step, () => ({ template: '/jobs/poll' })),
      'on a fast table, then a slow one': timed(30, step, (i) => ({ kind: step(i) })),
      'when a model reads more': timed(30, step, (i) => ({ tokens: { input: 100 * step(i) } })),
    },
  });

  finding('n_plus_one', {
    appears: {
      'by its worst request': [
        [...calls(22), ...series('fanOut', 10, 12), ...series('fanOut', 10, 10)],
        'One GET /orders calls GET /v1/charges/:id for 12 different ids at src/pay.js:41, which costs it 600 ms ' +
          '(seen 2 times). This is an N+1: use a list or batch call, or a cache.',
      ],
      'by the slowest of equal requests': [
        [
          ...calls(20),
          ...[900, 400].map((ms) => madeBy({ route: 'GET /orders', fanOut: { count: 10, ms } })),
        ],
        'One GET /orders calls GET /v1/charges/:id for 10 different ids, which costs it 900 ms ' +
          '(seen 2 times). This is an N+1: use a list or batch call, or a cache.',
      ],
    },
    absent: { 'on repeats': [...calls(4), ...series('repeats', 3, 4)] },
  });

  const blocked = (stallMs) => ({ durationMs: stallMs + 30, timing: { stallMs } });
  finding('own_stall', {
    appears: {
      'on one long block': [
        calls(1, () => blocked(500)),
        "Your application's event loop was blocked for most of 1 of 1 call (100%), up to 500 ms during " +
          'GET /v1/charges/:id. Find the synchronous work with node --cpu-prof.',
      ],
    },
    absent: {
      'on a slow vendor': calls(20, () => ({ durationMs: 3000, timing: { stallMs: 300 } })),
      'on a short block at start-up': calls(100, (i) => i < 4 && blocked(120)),
    },
  });

  it('does not blame the network for a stall', () => {
    const { findings, vendors } = summarize(
      calls(20, () => ({ ...blocked(100), timing: { ...blocked(100).timing, serverMs: 10 } })),
    );
    assert.deepEqual(
      findings.map(({ kind }) => kind),
      ['own_stall'],
    );
    assert.deepEqual(vendors[0]!.timeMs, {
      stall: 2000,
      queue: 0,
      connect: 0,
      vendor: 200,
      network: 400,
      wait: 0,
      download: 0,
    });
  });

  it('warns of unfinished calls that hung, and only notes one that the exit cut off', () => {
    const severities = (count, durationMs) =>
      summarize(calls(count, () => ({ outcome: 'cancelled', unfinished: true, durationMs }))).findings.map(
        ({ kind, severity }) => `${kind} ${severity}`,
      );
    assert.deepEqual(severities(5, 200), ['unfinished_calls warning']);
    assert.deepEqual(severities(1, 5000), ['unfinished_calls warning']);
    assert.deepEqual(severities(1, 20), ['unfinished_calls note']);
  });

  it('says nothing of a long poll or a stream that is open at the exit', () => {
    const open = { outcome: 'cancelled', unfinished: true, durationMs: 15_000 } as const;
    assert.deepEqual(summarize(calls(3, () => ({ ...open, longPoll: true }))).findings, []);
    assert.deepEqual(summarize(calls(3, () => ({ ...open, streamed: true, status: 200 }))).findings, []);
  });

  finding('cut_answers', {
    appears: {
      'at the token limit': [
        modelCalls(4, (i) => i === 0 && { cutAnswer: 'limit' }),
        'The answer was cut at the token limit on 1 of 4 calls (25%) to POST /v1/chat/completions gpt-4o. ' +
          'Raise the limit on output tokens, or ask for less.',
      ],
      'at a filter': [
        modelCalls(2, () => ({ cutAnswer: 'blocked' })),
        'The answer was blocked by a content filter on 2 of 2 calls (100%) to POST /v1/chat/completions gpt-4o. ' +
          'Check the finish reason before you use an answer.',
      ],
    },
    absent: { 'on whole answers': modelCalls(4) },
  });

  const serial = (count, savableMs) =>
    request('GET /home', calls(count), { serial: { count, savableMs, vendor: 'stripe' } });
  finding('serial_calls', {
    appears: {
      'by its worst request': [
        [...serial(4, 900), ...serial(3, 500)],
        'One GET /home makes 4 different reads one after another (seen 2 times). ' +
          'If they do not depend on each other, Promise.all could save it 900 ms.',
      ],
    },
    absent: { 'on a small saving': serial(3, 499), 'on two reads': serial(2, 900) },
  });

  it('names the endpoints and the route that a finding is about', () => {
    const { findings } = summarize([
      ...calls(4, () => down),
      ...calls(12),
      ...series('fanOut', 10, 12),
      ...serial(3, 600),
    ]);
    assert.deepEqual(
      findings.map(({ kind, endpoints, route }) => [kind, endpoints?.map(({ template }) => template), route]),
      [
        ['failing', ['/v1/refunds'], undefined],
        ['n_plus_one', ['/v1/charges/:id'], 'GET /orders'],
        ['serial_calls', undefined, 'GET /home'],
      ],
    );
  });

  it("names a quota's model, and raises no alarm for a job that has used a little of one", () => {
    const left = (remaining) => ({
      rateLimit: { requests: { limit: 5000, remaining, resetAt: START + 3_600_000 } },
    });
    assert.deepEqual(summarize(calls(40, (i) => left(4999 - i))).findings, []);
    const { findings } = summarize(
      calls(1, () => ({ ...left(0), requestModel: 'gpt-4o', quota: { model: 'gpt-4o' } })),
    );
    assert.match(findings[0]!.message, /^The gpt-4o request quota is used up/);
  });

  finding('webhooks_failing', {
    appears: {
      'when the handler fails': [
        webhooks(10, (i) => i < 4 && { outcome: 'server_error', event: 'paid' }),
        'Your application failed 4 of 10 webhooks: 4 server errors on paid. Fix the handler, then have the events sent again.',
      ],
      'when it refuses most': [
        webhooks(4, () => refused(400)),
        "Your application failed 4 of 4 webhooks: 4 client errors. Check the handler's route and signing secret, " +
          'then have the events sent again.',
      ],
    },
    absent: {
      'on a few forgeries': webhooks(20, (i) => i < 5 && refused(400)),
      'on one fault among many': webhooks(20, (i) => i === 0 && { outcome: 'server_error' }),
    },
  });
});

describe('an endpoint of the summary', () => {
  it('is split by operation and model, with its statuses, tokens and share of the time', () => {
    const [vendor] = summarize([
      ...calls(3, (i) => ({
        requestModel: 'small',
        status: i ? 200 : 404,
        tokens: { input: 10, output: i },
      })),
      ...calls(1, () => ({ operation: 'Viewer' })),
    ]).vendors;
    assert.deepEqual(
      vendor!.endpoints.map(({ operation, model, statuses, tokens, timeShare }) => [
        operation ?? model,
        statuses,
        tokens,
        timeShare,
      ]),
      [
        ['small', { 200: 2, 404: 1 }, { input: 30, output: 3 }, 0.75],
        ['Viewer', {}, undefined, 0.25],
      ],
    );
    assert.deepEqual(vendor!.tokensByModel, [{ model: 'small', input: 30, output: 3 }]);
  });

  it('bounds its callers, and still finds an N+1 past the bound', () => {
    const many = Array.from({ length: 100 }, (_, i) => madeBy({ route: `GET /${i}` }));
    const { vendors, findings } = summarize([...calls(101), ...many, ...series('fanOut', 10, 10)]);
    const { callers } = vendors[0]!.endpoints[0]!;
    assert.deepEqual([callers.length, callers[0]], [31, { route: '(other)', calls: 71 }]);
    assert.deepEqual(
      findings.map(({ kind }) => kind),
      ['n_plus_one'],
    );
  });
});
