import type { Attribution, InboundRequest } from '../../facts/attribution';
import type { ObservedCall } from '../../facts/call-notes';
import { formatCount, formatShare, plural } from '../format';
import type { PhaseTimes } from '../summary/phases';
import type { Totals, VendorSummary } from '../summary/summary';

export const MIN_CALLS = 10;
export const MIN_EVENTS = 3;
const MAX_MESSAGES = 5;

/** Gathers the evidence for one kind of finding about one vendor, in bounded memory, and words it. */
export interface Detector {
  /** A vendor has a bounded number of names for its endpoints. */
  onCall?(call: ObservedCall, phases: Readonly<PhaseTimes>, endpoint: string): void;
  onAttribution?(attribution: Attribution): void;
  onInbound?(request: InboundRequest): void;
  messages(vendor: VendorSummary, now: number): string[];
}

/** Is called once for each vendor. */
export type Rule = () => Detector;

/** A rule for which the summary is evidence enough. */
export function fromSummary(messages: Detector['messages']): Rule {
  return () => ({ messages });
}

export function ofAllCalls(count: number, { calls }: Pick<Totals, 'calls'>): string {
  return `${formatCount(count)} of ${plural(calls, 'call')} (${formatShare(count, calls)})`;
}

/** Failures that are no refusal. */
export function faultsOf({ failures }: Pick<Totals, 'failures'>): number {
  return (failures.server_error ?? 0) + (failures.timeout ?? 0) + (failures.network_error ?? 0);
}

export function atMostAFew(messages: string[], theRest: string): string[] {
  if (messages.length <= MAX_MESSAGES) return messages;
  const shown = messages.slice(0, MAX_MESSAGES - 1);
  return [...shown, `${messages.length - shown.length} ${theRest}.`];
}

/** The one that has most of something. */
export function most<Item>(items: readonly Item[], amountOf: (item: Item) => number): Item {
  return items.reduce((a, b) => (amountOf(b) > amountOf(a) ? b : a));
}

/** ` (src/pay.js:41)`, where the endpoint's calls are known to come from one line. */
export function fromWhere(endpoint: VendorSummary['endpoints'][number] | undefined): string {
  const sources = new Set(endpoint?.callers.flatMap(({ source }) => source ?? []));
  return sources.size === 1 ? ` (${[...sources].join()})` : '';
}
