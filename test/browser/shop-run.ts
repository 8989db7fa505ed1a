import type { Observation } from '../../src/report/observation';
import { calls, START } from '../report/calls';

let made = 0;

/** One call, `atMs` into the run, and who made it. */
export function call(atMs: number, changes: object, caller: object = {}): Observation[] {
  const id = `call ${made++}`;
  const [observed] = calls(1, () => ({ id, startTime: START + atMs, status: 200, ...changes }));
  const { vendor, method, template, requestModel: model } = observed!;
  return [
    observed!,
    { attribution: { callId: id, vendor, endpoint: { method, template, model }, ...caller } },
  ];
}

const chat = { vendor: 'openai', method: 'POST', template: '/v1/chat/completions' };
const payment = { method: 'POST', template: '/v1/payment_intents' };
const checkout = { route: 'POST /checkout', inbound: 'first' };
const search = { route: 'GET /search', source: 'search.js:7' };

/** A checkout whose payment is retried after 500 ms, two searches, a failed lookup, and another host. */
export const SHOP_RUN: Observation[] = [
  ...call(
    0,
    {
      ...payment,
      durationMs: 100,
      status: 503,
      outcome: 'server_error',
      failed: true,
      errorType: '503',
      requestId: 'req_lost',
    },
    { ...checkout, source: 'pay.js:41' },
  ),
  ...call(600, { ...payment, durationMs: 150, requestId: 'req_paid' }, { ...checkout, source: 'pay.js:41' }),
  ...call(
    750,
    {
      ...chat,
      durationMs: 250,
      requestModel: 'large',
      tokens: { input: 1000, output: 200, cacheRead: 750 },
      costUsd: 0.5,
    },
    { ...checkout, source: 'thank.js:3' },
  ),
  { inbound: { id: 'first', route: checkout.route, startedAt: START, durationMs: 1000, waitMs: 500 } },
  { inbound: { id: 'second', route: checkout.route, startedAt: START, durationMs: 1, waitMs: 0 } },
  ...call(
    2000,
    { ...chat, requestModel: 'small', tokens: { input: 90, output: 10 }, costUsd: 0.02 },
    { ...search, inbound: 'third' },
  ),
  ...call(
    3000,
    { ...chat, durationMs: 70, requestModel: 'mine', tokens: { input: 5, output: 5 }, unpriced: 'price' },
    { ...search, inbound: 'fourth' },
  ),
  ...call(4000, {
    vendor: 'slack',
    template: '/api/conversations.info',
    outcome: 'client_error',
    failed: true,
    errorType: 'channel_not_found',
    errorCode: 'channel_not_found',
  }),
  ...calls(1, () => ({
    vendor: 'parcels.example',
    template: '/quotes/:id',
    startTime: START + 5000,
    outcome: 'network_error',
    errorType: 'ENOTFOUND',
  })).map((otherCall) => ({ otherCall })),
];
