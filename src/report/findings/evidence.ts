import type { ObservedCall } from '../../facts/call-notes';
import { endpointName, reasonName, reasonOf } from '../format';
import type { EndpointSummary, VendorSummary } from '../summary/summary';
import type { Claim, Rule } from './rule';

/** The calls to one endpoint that a rule has picked out. */
export interface Case {
  readonly endpoint: EndpointSummary;
  readonly count: number;
  /** The first that has a request id, or else the first. */
  readonly example: ObservedCall;
}

/** Counts calls by their endpoint, and keeps an example for each. */
export class Evidence {
  readonly #byEndpoint = new Map<string, { count: number; example: ObservedCall }>();

  add(call: ObservedCall, endpoint: string): void {
    const { count, example } = this.#byEndpoint.get(endpoint) ?? { count: 0, example: call };
    const isBetter = example.requestId === undefined && call.requestId !== undefined;
    this.#byEndpoint.set(endpoint, { count: count + 1, example: isBetter ? call : example });
  }

  /** The endpoint with most such calls comes first. */
  cases({ endpoints }: VendorSummary): Case[] {
    if (this.#byEndpoint.size === 0) return [];
    return endpoints
      .flatMap((endpoint) => {
        const found = this.#byEndpoint.get(endpointName(endpoint));
        return found ? [{ endpoint, ...found }] : [];
      })
      .sort((a, b) => b.count - a.count);
  }
}

/** A rule about the calls that `picks` takes. Without any, it has nothing to say. */
export function fromCalls(
  picks: (call: ObservedCall) => boolean,
  claims: (cases: readonly [Case, ...Case[]], vendor: VendorSummary) => Claim[],
): Rule {
  return () => {
    const evidence = new Evidence();
    return {
      onCall(call, _phases, endpoint) {
        if (picks(call)) evidence.add(call, endpoint);
      },
      claims(vendor) {
        const [worst, ...others] = evidence.cases(vendor);
        return worst ? claims([worst, ...others], vendor) : [];
      },
    };
  };
}

export const countOf = (cases: readonly Case[]): number => cases.reduce((sum, { count }) => sum + count, 0);

export const endpointsOf = (cases: readonly Case[]): EndpointSummary[] =>
  cases.map(({ endpoint }) => endpoint);

/** What a vendor's support asks for, as a sentence. */
export function exampleOf({ example }: Case): string {
  const { outcome, status, startTime, requestId } = example;
  const parts = [
    status !== undefined && `status ${status}`,
    reasonName({ outcome, code: reasonOf(example).code }),
  ];
  const reason = parts.filter(Boolean).join(', ') || outcome.replace('_', ' ');
  const time = new Date(startTime).toISOString().replace(/\.\d+/, '');
  return `Example: ${reason} at ${time}${requestId === undefined ? '' : `, request id ${requestId}`}.`;
}
