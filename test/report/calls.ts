import { Ledger } from '../../src/report/summary/ledger';
import type { Observation } from '../../src/report/observation';
import { type Attribution, endpointOf, type InboundRequest } from '../../src/facts/attribution';
import type { ObservedCall } from '../../src/facts/call-notes';

export const START = Date.UTC(2030, 0, 1);

/** `count` calls, 100 ms apart, that are plain successes but for what `vary` gives. */
export function calls(
  count: number,
  vary: (index: number) => Partial<ObservedCall> | false = () => ({}),
): ObservedCall[] {
  return Array.from({ length: count }, (_, index) => {
    const changes = vary(index) || {};
    const outcome = changes.outcome ?? 'success';
    return {
      vendor: 'stripe',
      method: 'GET',
      template: '/v1/charges/:id',
      startTime: START + index * 100,
      durationMs: 50,
      outcome,
      failed: outcome !== 'success' && outcome !== 'cancelled',
      coldStart: false,
      timing: {},
      ...changes,
    };
  });
}

/** What makes one of `calls` fail with a status, and with the vendor's code. */
export const failure = (status: number, errorCode?: string): Partial<ObservedCall> => ({
  outcome: status === 429 ? 'rate_limited' : status < 500 ? 'client_error' : 'server_error',
  status,
  errorType: String(status),
  errorCode,
});

/** Says who made one of `calls`. */
export const madeBy = (caller: object, template = '/v1/charges/:id'): Observation => ({
  attribution: { vendor: 'stripe', endpoint: { method: 'GET', template }, ...caller },
});

/** Calls to a model, each with 1,200 tokens in, of which 1,000 cached, and 300 out, for $0.00475. */
export function modelCalls(
  count: number,
  vary: (index: number) => Partial<ObservedCall> | false = () => ({}),
) {
  return calls(count, (index) => ({
    vendor: 'openai',
    method: 'POST',
    template: '/v1/chat/completions',
    requestModel: 'gpt-4o',
    status: 200,
    tokens: { input: 1200, output: 300, cacheRead: 1000 },
    costUsd: 0.00475,
    ...vary(index),
  }));
}

let lastId = 0;

/** Each call, followed by the word of who made it. */
export function from(caller: Partial<Attribution>, list: ObservedCall[]): Observation[] {
  return list.flatMap((call) => {
    const id = `call-${++lastId}`;
    return [
      { ...call, id },
      { attribution: { callId: id, vendor: call.vendor, endpoint: endpointOf(call), ...caller } },
    ];
  });
}

/** One inbound request that makes the calls of `list` from the line `source`, and waits for each. */
export function request(
  route: string,
  list: ObservedCall[],
  { source, ...more }: Partial<InboundRequest> & { source?: string } = {},
): Observation[] {
  const id = `request-${++lastId}`;
  const waitMs = list.reduce((sum, { durationMs }) => sum + durationMs, 0);
  const startedAt = list[0]?.startTime ?? START;
  return [
    ...from({ route, source, inbound: id }, list),
    { inbound: { id, route, startedAt, durationMs: waitMs + 5, waitMs, ...more } },
  ];
}

/** Calls to a host that is no vendor. */
export function otherCalls(host: string, ...given: Parameters<typeof calls>): Observation[] {
  return calls(...given).map((call) => ({ otherCall: { ...call, vendor: host } }));
}

export function webhooks(count: number, vary: (index: number) => object | false = () => ({})): Observation[] {
  return calls(count, vary).map((webhook) => ({ webhook }));
}

/** The summary just as the last call ends, or `idleMs` later. */
export function summarize(observations: Observation[], idleMs = 0) {
  const ledger = new Ledger(START);
  let end = START;
  for (const observation of observations) {
    ledger.add(observation);
    if (typeof observation === 'object' && 'startTime' in observation)
      end = Math.max(end, observation.startTime + observation.durationMs);
  }
  return ledger.summarize(end + idleMs);
}
