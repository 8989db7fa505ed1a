// The memory that the summary of `apidepth-otel run` holds after 100,000 calls and after 1,000,000.
import assert from 'node:assert/strict';
import { Ledger } from '../src/report/summary/ledger';
import type { Observation } from '../src/report/observation';
import { endpointOf } from '../src/facts/attribution';
import type { ObservedCall } from '../src/facts/call-notes';

const VENDORS = ['stripe', 'openai', 'anthropic', 'twilio', 'resend', 'github'];

/** 200 calls a second to six vendors, with failures, quotas, costs, a long tail and paths that never repeat. */
function callNumber(index: number): ObservedCall {
  const startTime = 1.9e12 + index * 5;
  const failed = index % 53 === 0;
  const durationMs = 20 / (1.001 - ((index * 0.6180339887) % 1)) ** 0.7;
  const resetAt = startTime - (startTime % 60_000) + 60_000;
  return {
    id: `call-${index}`,
    requestId: `req_${index}`,
    kind: index % 5000,
    vendor: VENDORS[index % VENDORS.length]!,
    method: 'GET',
    template: index % 11 === 0 ? `/once/${index}` : `/route/${Math.floor(index / 100) % 23}`,
    startTime,
    durationMs,
    outcome: failed ? 'server_error' : 'success',
    failed,
    errorType: failed ? `code_${index}` : undefined,
    ...(index % 6 === 1 && { requestModel: 'gpt-4o', tokens: { input: 1200, output: 300 }, costUsd: 0.006 }),
    coldStart: index % 19 === 0,
    timing: { ttfbMs: durationMs * 0.9, serverMs: durationMs / 2 },
    rateLimit: { requests: { limit: 6000, remaining: Math.floor((resetAt - startTime) / 10), resetAt } },
  };
}

/** Each inbound request makes 100 calls, and ever new routes, lines and hosts turn up. Some calls have no caller. */
function* observationsOf(index: number): Generator<Observation> {
  const call = callNumber(index);
  const inbound = `request-${Math.floor(index / 100)}`;
  const route = `GET /page/${Math.floor(index / 100)}`;
  const series = { count: 10 + (index % 100), ms: 50 };
  yield call;
  if (index % 7 > 0) {
    const caller = { inbound, route, source: `src/app.js:${index % 997}`, fanOut: series };
    yield { attribution: { callId: call.id, vendor: call.vendor, endpoint: endpointOf(call), ...caller } };
  }
  if (index % 100 < 99) return;
  const serial = { count: 3, savableMs: 600, vendor: call.vendor };
  yield { inbound: { id: inbound, route, startedAt: call.startTime, durationMs: 900, waitMs: 800, serial } };
  yield { otherCall: { ...call, id: undefined, vendor: `host${index}.example`, template: `/${index}` } };
}

const ledger = new Ledger();

function heapAfter(from: number, to: number): number {
  for (let index = from; index < to; index++) for (const each of observationsOf(index)) ledger.add(each);
  gc!();
  return process.memoryUsage().heapUsed;
}

const before = heapAfter(0, 0);
console.log(JSON.stringify([heapAfter(0, 1e5) - before, heapAfter(1e5, 1e6) - before]));
assert.equal(ledger.summarize().calls, 1e6);
