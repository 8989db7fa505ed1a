import type { InboundRequest } from '../../facts/attribution';
import { boundedEntry, Waiting } from './bounded';
import { addSpending, costliestFirst } from './spending';
import type { RouteSummary, Spending } from './summary';

const MAX_ROUTES = 250;
const MAX_ROUTES_WITHOUT_CALLS = 1000;
const MAX_OPEN_REQUESTS = 10_000;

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
  /** A request counts from its first call, so that one which is open, or never ends, does not raise the average. */
  readonly #countedIn = new Waiting<Row>(MAX_OPEN_REQUESTS);

  addCall(route: string, inbound: string | undefined, spending: Spending | undefined): void {
    const row = this.#row(route);
    if (inbound !== undefined) this.#countedIn.put(inbound, this.#count(inbound, row));
    row.calls++;
    row.spending = addSpending(row.spending, spending);
  }

  addRequest({ id, route, waitMs }: InboundRequest): void {
    if (waitMs === 0 && !this.#rows.has(route)) {
      this.#requestsBeforeACall.put(route, (this.#requestsBeforeACall.take(route) ?? 0) + 1);
      return;
    }
    this.#count(id, this.#row(route)).timeMs += waitMs;
  }

  summarize(): RouteSummary[] {
    return Array.from(this.#rows, ([route, { requests, calls, timeMs, spending }]) => ({
      route,
      requests: Math.max(requests, 1),
      calls,
      timeMs,
      ...spending,
    }))
      .filter(({ calls }) => calls > 0)
      .sort((a, b) => costliestFirst(a, b) || b.timeMs - a.timeMs);
  }

  #count(request: string, row: Row): Row {
    if (this.#countedIn.take(request) !== row) row.requests++;
    return row;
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
