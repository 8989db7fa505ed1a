import type { Attribution, EndpointIdentity, InboundRequest } from '../../facts/attribution';
import type { ObservedCall } from '../../facts/call-notes';
import { formatCount, formatShare, plural } from '../format';
import type { PhaseTimes } from '../summary/phases';
import type { EndpointSummary, Finding, Totals, VendorSummary } from '../summary/summary';

export const MIN_CALLS = 10;
export const MIN_EVENTS = 3;
const MAX_CLAIMS = 5;

/** What a rule has to say. The list of rules adds the kind, the severity and the vendor. */
export type Claim = Pick<Finding, 'message' | 'endpoints' | 'route'>;

/** Gathers the evidence for one kind of finding about one vendor, in bounded memory, and words it. */
export interface Detector {
  /** A vendor has a bounded number of names for its endpoints. */
  onCall?(call: ObservedCall, phases: Readonly<PhaseTimes>, endpoint: string): void;
  onAttribution?(attribution: Attribution): void;
  onInbound?(request: InboundRequest): void;
  claims(vendor: VendorSummary, now: number): Claim[];
}

/** Is called once for each vendor. */
export type Rule = () => Detector;

/** A rule for which the summary is evidence enough. */
export function fromSummary(claims: Detector['claims']): Rule {
  return () => ({ claims });
}

export function about(endpoints: readonly EndpointIdentity[], message: string): Claim {
  return {
    message,
    endpoints: endpoints.map(({ method, template, operation, model }) => ({
      method,
      template,
      operation,
      model,
    })),
  };
}

export function ofAllCalls(count: number, { calls }: Pick<Totals, 'calls'>): string {
  return `${formatCount(count)} of ${plural(calls, 'call')} (${formatShare(count, calls)})`;
}

/** The last claim stands for all that there is no room for. */
export function atMostAFew(claims: Claim[], theRest: string): Claim[] {
  if (claims.length <= MAX_CLAIMS) return claims;
  const rest = claims.slice(MAX_CLAIMS - 1);
  const endpoints = rest.flatMap((claim) => claim.endpoints ?? []);
  const message = `${formatCount(rest.length)} ${theRest}.`;
  return [...claims.slice(0, MAX_CLAIMS - 1), endpoints.length > 0 ? { message, endpoints } : { message }];
}

/** The one that has most of something. */
export function most<Item>(items: readonly Item[], amountOf: (item: Item) => number): Item {
  return items.reduce((a, b) => (amountOf(b) > amountOf(a) ? b : a));
}

/** ` (src/pay.js:41)`, where the endpoint's calls are known to come from one line. */
export function fromWhere({ callers }: EndpointSummary): string {
  const sources = new Set(callers.flatMap(({ source }) => source ?? []));
  return sources.size === 1 ? ` (${[...sources].join()})` : '';
}
