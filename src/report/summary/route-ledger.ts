import type { InboundRequest } from '../../facts/attribution';
import { boundedEntry, Waiting } from './bounded';
import { addSpending, costliestFirst } from './spending';
import type { RouteSummary, Spending } from './summary';

const MAX_ROUTES = 250;
const MAX_ROUTES_WITHOUT_CALLS = 1000;

interface Row {
  requests: number;
  calls: number;
  timeMs: number;
  spending: Spending;
}

/** The application's own routes. One gets a row with its first call, so that a scanner's paths take up none. */
export class RouteLedger {
  readonly #rows = new Map<string, Row>();
  readonly #requestsBeforeACall = new Waiting<number>(MAX_ROUTES_WITHOUT_CALLS);

  addCall(route: string, spending: Spending | undefined): void {
    const row = this.#row(route);
    row.calls++;
    row.spending = addSpending(row.spending, spending);
  }

  addRequest({ route, waitMs }: InboundRequest): void {
    if (waitMs === 0 && !this.#rows.has(route)) {
      this.#requestsBeforeACall.put(route, (this.#requestsBeforeACall.take(route) ?? 0) + 1);
      return;
    }
    const row = this.#row(route);
    row.requests++;
    row.timeMs += waitMs;
  }

  summarize(): RouteSummary[] {
    return Array.from(this.#rows, ([route, { requests, calls, timeMs, spending }]) => ({
      route,
      // The request that made the route's first call may still be open.
      requests: Math.max(requests, 1),
      calls,
      timeMs,
      ...spending,
    }))
      .filter(({ calls }) => calls > 0)
      .sort((a, b) => costliestFirst(a, b) || b.timeMs - a.timeMs);
  }

  #row(route: string): Row {
    return boundedEntry(this.#rows, MAX_ROUTES, route, (name) => ({
      requests: this.#requestsBeforeACall.take(name) ?? 0,
      calls: 0,
      timeMs: 0,
      spending: {},
    }));
  }
}
