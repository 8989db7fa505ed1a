// What one request of each route asks of vendors, in a form in which two runs can be compared.
import type { EndpointSummary, Summary, Tokens } from '../summary/summary';

export type Measure = 'calls' | 'tokens';
type Amounts = Record<Measure, number>;

export interface Usage {
  /** Undefined for the calls outside any request, which count as one request of one route. */
  readonly route: string | undefined;
  /** For an average request. */
  readonly each: Amounts;
  readonly byVendor: ReadonlyMap<string, Amounts>;
}

const tokensOf = ({ tokens }: { tokens?: Tokens }): number => (tokens ? tokens.input + tokens.output : 0);
const callsOf = ({ calls }: { calls: number }): number => calls;
const sum = <Item>(items: readonly Item[], amount: (item: Item) => number): number =>
  items.reduce((total, item) => total + amount(item), 0);

/** The part of an endpoint's calls or tokens that is one route's, or no route's. */
function partOf(
  endpoint: EndpointSummary,
  route: string | undefined,
  amount: (of: Pick<EndpointSummary, 'calls' | 'tokens'>) => number,
): number {
  const routed = sum(
    endpoint.callers.filter((caller) => (route ? caller.route === route : caller.route)),
    amount,
  );
  return route ? routed : amount(endpoint) - routed;
}

/** Retries and long polls come with the vendor's health and with the length of a run, and not with the code. */
const unaskedShare = ({ calls, retries, longPolls = 0 }: EndpointSummary): number =>
  Math.min(1, (retries + longPolls) / calls) || 0;

export function usagesOf(summary: Summary): Usage[] {
  const { routes = [], vendors } = summary;
  const endpoints = vendors.flatMap((vendor) => vendor.endpoints);
  // An endpoint lists only its busiest callers. So these only say whose calls they are, and the totals how many.
  const rows = [
    ...routes.map((route) => ({ ...route, tokens: tokensOf(route) })),
    {
      route: undefined,
      requests: 1,
      calls: summary.calls - sum(routes, callsOf),
      tokens: tokensOf(summary) - sum(routes, tokensOf),
    },
  ];
  return rows
    .filter(({ requests }) => requests > 0)
    .map(({ route, requests, calls, tokens }) => {
      const unasked = sum(endpoints, (endpoint) => partOf(endpoint, route, callsOf) * unaskedShare(endpoint));
      const amountsOf = (list: readonly EndpointSummary[]): Amounts => ({
        calls: sum(list, (endpoint) => partOf(endpoint, route, callsOf)) / requests,
        tokens: sum(list, (endpoint) => partOf(endpoint, route, tokensOf)) / requests,
      });
      return {
        route,
        each: { calls: Math.max(0, calls - unasked) / requests, tokens: tokens / requests },
        byVendor: new Map(vendors.map((vendor) => [vendor.name, amountsOf(vendor.endpoints)])),
      };
    });
}
