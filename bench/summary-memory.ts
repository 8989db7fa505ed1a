// The memory that the summary of `apidepth-otel run` holds after 100,000 calls and after 1,000,000.
import assert from 'node:assert/strict';
import { Ledger } from '../src/report/summary/ledger';
import { CallPatterns } from '../src/report/callers/call-patterns';
import { type Attribution, endpointOf } from '../src/facts/attribution';
import type { CallStart } from '../src/facts/describe-call';
import type { VendorCall } from '../src/base/vendor-call';
import { heapInUse, serve } from './calls';

const VENDORS = ['stripe', 'openai', 'anthropic', 'twilio', 'resend', 'github'];

/** 200 calls a second to six vendors, with failures, quotas, a long tail and paths that never repeat. */
function callNumber(index: number): VendorCall {
  const startTime = 1.9e12 + index * 5;
  const failed = index % 53 === 0;
  const durationMs = 20 / (1.001 - ((index * 0.6180339887) % 1)) ** 0.7;
  const resetAt = startTime - (startTime % 60_000) + 60_000;
  return {
    vendor: VENDORS[index % VENDORS.length]!,
    method: 'GET',
    template: index % 11 === 0 ? `/once/${index}` : `/route/${Math.floor(index / 100) % 23}`,
    startTime,
    durationMs,
    outcome: failed ? 'server_error' : 'success',
    failed,
    coldStart: index % 19 === 0,
    timing: { ttfbMs: durationMs * 0.9, serverMs: durationMs / 2 },
    rateLimit: { requests: { limit: 6000, remaining: Math.floor((resetAt - startTime) / 10), resetAt } },
  };
}

let patterns = new CallPatterns();

/** Each inbound request makes 100 calls for ids of its own, and ever new routes and lines turn up. */
function attributionOf(call: VendorCall, index: number): Attribution {
  if (index % 100 === 0) patterns = new CallPatterns();
  const destination = { host: call.vendor, port: 443, path: `${call.template}/${index}` };
  const request = { method: 'GET', destination, header: () => undefined, headerNames: () => [] };
  const start = { request, endpoint: { vendor: { name: call.vendor } } } as unknown as CallStart;
  const source = `src/app.js:${index % 997}`;
  return {
    vendor: call.vendor,
    endpoint: endpointOf(call),
    route: `GET /page/${Math.floor(index / 100)}`,
    source,
    ...patterns.begin(start, [source])?.(call),
  };
}

serve(() => {
  const feed = (ledger: Ledger, from: number, to: number): void => {
    for (let index = from; index < to; index++) {
      const call = callNumber(index);
      ledger.add(call);
      ledger.add({ attribution: attributionOf(call, index) });
    }
  };
  const ledger = new Ledger();
  const before = heapInUse();
  feed(ledger, 0, 1e5);
  const bytesAt100k = heapInUse() - before;
  feed(ledger, 1e5, 1e6);
  const bytesAt1m = heapInUse() - before;
  assert.equal(ledger.summarize().calls, 1e6);
  return { bytesAt100k, bytesAt1m };
});
