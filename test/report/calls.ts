import { Ledger } from '../../src/report/summary/ledger';
import type { Observation } from '../../src/report/observation';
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

/** Says who made one of `calls`. */
export const madeBy = (caller: object, template = '/v1/charges/:id'): Observation => ({
  attribution: { vendor: 'stripe', endpoint: { method: 'GET', template }, ...caller },
});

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
