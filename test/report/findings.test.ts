import assert from 'node:assert/strict';
import { calls, failure, START, summarize } from './calls';
import { finding, messages } from './finding';

const quota = (remaining, resetInMs, limit = 1000) => ({
  rateLimit: { requests: { limit, remaining, resetAt: START + resetInMs } },
});
const cold = { coldStart: true, timing: { dnsMs: 2, tcpMs: 8, tlsMs: 10, ttfbMs: 50 } };
const selfTimed = (serverMs) => () => ({ timing: { serverMs, ttfbMs: 50 } });

describe('findings', () => {
  it('are none for healthy traffic', () => {
    assert.deepEqual(summarize(calls(500, (i) => (i === 0 ? cold : quota(900, 60_000)))).findings, []);
  });

  finding('failing', {
    appears: {
      'on server errors': [
        calls(
          20,
          (i) =>
            i < 4 && {
              ...failure(503),
              method: 'POST',
              template: '/v1/refunds',
              requestId: i > 0 ? `req_${i}` : undefined,
            },
        ),
        "4 of 20 calls (20%) failed on the vendor's side: 4 server errors (503). All went to POST /v1/refunds. " +
          'Example: status 503 at 2030-01-01T00:00:00Z, request id req_1.',
      ],
      'with the code of a name that does not resolve': [
        calls(12, () => ({ outcome: 'network_error', errorType: 'ENOTFOUND' })),
        '12 of 12 calls (100%) failed at the vendor or on the way there: 12 network errors (ENOTFOUND). ' +
          'All went to GET /v1/charges/:id. Example: ENOTFOUND at 2030-01-01T00:00:00Z.',
      ],
      'without blaming the vendor for timeouts': [
        calls(10, (i) => i < 3 && { outcome: 'timeout' }),
        '3 of 10 calls (30%) failed at the vendor or on the way there: 3 timeouts. All went to GET /v1/charges/:id. ' +
          'Example: timeout at 2030-01-01T00:00:00Z.',
      ],
    },
    absent: {
      "on the caller's own errors": calls(20, () => ({ outcome: 'client_error' })),
      'on two failures': calls(4, (i) => i < 2 && { outcome: 'server_error' }),
      'on a small share': calls(1000, (i) => i < 5 && { outcome: 'server_error' }),
    },
  });

  finding('throttled', {
    appears: {
      'on refusals': [
        calls(10, (i) => i < 3 && failure(429)),
        '3 of 10 calls (30%) were rate limited. Example: status 429 at 2030-01-01T00:00:00Z.',
      ],
      'on an empty quota': [
        calls(1, () => quota(0, 30_000)),
        'The request quota is used up, and resets in 30 s.',
      ],
    },
    absent: {
      'on one refusal': calls(10, (i) => i === 0 && { outcome: 'rate_limited' }),
      "on a bucket of one, as Discord's for reactions": calls(1, () => quota(0, 300, 1)),
      'on such a bucket, long after one refusal': calls(2, (i) => (i ? quota(0, 400, 1) : failure(429))),
      'on a tiny bucket that lasts': calls(2, (i) => quota(1 - i, 600_000, 2)),
      'on a bucket that is full again in a second': calls(1, () => quota(0, 1000, 50)),
      'when the account is out of credit': calls(10, () => failure(429, 'insufficient_quota')),
      'once the quota has reset': calls(50, (i) => i === 0 && quota(0, 1000)),
    },
  });

  finding('quota_running_out', {
    appears: {
      'when it falls faster than it resets': [
        calls(51, (i) => quota(250 - i, 65_000)),
        'At this rate the request quota runs out in 20 s, before it resets in 60 s: 200 left, falling by 10 a second.',
      ],
      'by the rate since the last reset': [
        calls(81, (i) => (i < 30 ? quota(30 - i, 3000) : quota(1000 - (i - 30) * 10, 68_000))),
        'At this rate the request quota runs out in 5 s, before it resets in 60 s: 500 left, falling by 100 a second.',
      ],
      'for slow traffic on an hourly quota': [
        calls(11, (i) => ({ startTime: START + i * 20_000, ...quota(60 - i, 3_200_000, 60) })),
        'At this rate the request quota runs out in 17 min, before it resets in 50 min: 50 left, falling by 3 a minute.',
      ],
    },
    absent: {
      'when the reset comes first': calls(51, (i) => quota(250 - i, 15_000)),
      'when a script ends with 24 of 30 left': calls(6, (i) => quota(29 - i, 60_000, 30)),
      'when it paces its calls, and ends with 14 of 30 left': calls(16, (i) => ({
        startTime: START + i * 1000,
        ...quota(29 - i, 60_000, 30),
      })),
      'on a bucket that is full again in seconds': calls(9, (i) => quota(9 - i, 5000, 10)),
      'on four readings': calls(4, (i) => ({ startTime: START + i * 1000, ...quota(100 - i * 20, 60_000) })),
      'on a slight burst at start-up': calls(10, (i) => ({
        startTime: START + i,
        ...quota(999 - i, 3_600_000),
      })),
      'when a bucket refills as fast': calls(100, (i) => quota(900 + (i % 3), 60_000)),
      'when the reset is unknown': calls(51, (i) => ({ rateLimit: { requests: { remaining: 250 - i } } })),
      "when two models' steady quotas alternate": calls(100, (i) =>
        i % 2 ? quota(490, 60_000, 500) : quota(9990, 60_000, 10_000),
      ),
    },
  });

  it('drops a projection when the calls stop', () => {
    const burning = calls(51, (i) => quota(250 - i, 3_600_000));
    assert.equal(messages('quota_running_out', burning).length, 1);
    assert.deepEqual(messages('quota_running_out', burning, 61_000), []);
  });

  finding('retries_hide_failures', {
    appears: {
      'when retries succeed': [
        calls(12, (i) => (i % 3 === 0 ? { outcome: 'server_error' } : i % 3 === 1 && { resendCount: 1 })),
        'Retries hide failures: 4 calls succeeded only on a retry. 4 of 12 calls (33%) were retries.',
      ],
    },
    absent: {
      'when they fail too': calls(12, (i) => ({ outcome: 'server_error', resendCount: i % 3 })),
      'on one retry': calls(12, (i) => i === 1 && { resendCount: 1 }),
    },
  });

  finding('connections_not_reused', {
    appears: {
      'when each call connects': [
        calls(20, () => cold),
        'Connections are not being reused: 20 of 20 calls (100%) opened a new one. Handshakes cost 20 ms each, ' +
          '400 ms in all (40% of the time). Share one client, with keep-alive on.',
      ],
    },
    absent: {
      'on a few calls': calls(5, () => cold),
      'when parallel calls fill a pool': calls(20, () => ({ ...cold, startTime: START })),
      'on a call every 5 s': calls(20, (i) => ({ ...cold, startTime: START + i * 5000 })),
      'on a call, then a burst, every 5 s': calls(44, (i) => ({
        ...cold,
        startTime: START + Math.floor(i / 11) * 5000 + (i % 11 && 60),
      })),
      'on connections that failed': calls(12, () => ({ ...cold, outcome: 'network_error' })),
      'on streams that the client leaves': calls(12, () => ({ ...cold, streamed: true })),
      'on one call to each of many tenants': calls(12, (i) => ({ ...cold, tenant: i })),
      "on Bedrock's client, which opens a session for each call": calls(12, () => ({
        ...cold,
        vendor: 'aws-bedrock',
      })),
      'when most are warm': calls(20, (i) => i % 4 === 0 && cold),
    },
  });

  finding('pool_wait', {
    appears: {
      'when calls queue': [
        calls(20, (i) => i % 2 === 1 && { startTime: START + i * 100 - 80, timing: { queueMs: 30 } }),
        '10 of 20 calls (50%) waited for a free connection, 30 ms on average (30% of the time). ' +
          "Raise the pool's limit, or make fewer calls at once.",
      ],
    },
    absent: {
      'when no other call holds a connection': calls(20, () => ({ timing: { queueMs: 40 } })),
      'on a brief wait': calls(20, () => ({ durationMs: 2, timing: { queueMs: 1 } })),
      'when the wait is a small part': calls(20, () => ({ durationMs: 900, timing: { queueMs: 10 } })),
      'on a few calls': calls(5, () => ({ timing: { queueMs: 30 } })),
    },
  });

  finding('vendor_time', {
    appears: {
      'when the vendor reports most of it': [
        calls(10, selfTimed(45)),
        "Most of the time is spent at the vendor: 45 ms of an average 50 ms (90%), by the vendor's own timing of 10 calls.",
      ],
    },
    absent: {
      'when it reports little': calls(10, selfTimed(5)),
      'on a few calls': calls(9, selfTimed(45)),
      'when few of the calls report it': calls(100, (i) => i < 10 && selfTimed(45)()),
    },
  });

  finding('network_time', {
    appears: {
      'when the vendor reports little of it': [
        calls(10, selfTimed(5)),
        "Most of the time is spent on the network: 45 ms of an average 50 ms (90%), by the vendor's own timing of 10 calls.",
      ],
    },
    absent: {
      'when the vendor reports nothing': calls(50, () => ({ timing: { ttfbMs: 50 } })),
      'on an even split': calls(10, selfTimed(25)),
      'on a long stream': calls(10, () => ({ ...selfTimed(5)(), durationMs: 5000 })),
      'when the time is spent in the queue': calls(10, () => ({
        timing: { queueMs: 40, serverMs: 5, ttfbMs: 50 },
      })),
    },
  });

  finding('deprecated', {
    appears: {
      'with its sunset': [
        calls(2, () => ({ deprecated: true, sunsetAt: Date.UTC(2031, 5, 30) })),
        'GET /v1/charges/:id is deprecated (2 calls). The vendor will turn it off on 2031-06-30.',
      ],
      'without a sunset that is no date': [
        calls(1, () => ({ deprecated: true, sunsetAt: 1e18 })),
        'GET /v1/charges/:id is deprecated (1 call).',
      ],
    },
    absent: { otherwise: calls(20, () => ({ deprecated: false })) },
  });
});
