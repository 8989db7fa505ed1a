import { AsyncLocalStorage } from 'node:async_hooks';
import { realTimers } from '../../base/real-timers';
import type { ObservedCall } from '../../facts/call-notes';
import { newId, type StartedCall } from '../../record/listeners';
import type { Listener } from '../observation';
import { CallPatterns, type Patterns, type Site } from './call-patterns';
import { isSettled, routeOf } from './routes';
import type { ServerRequest } from './routes/framework';
import { Waits } from './waits';

const MAX_WAITING_FOR_ROUTE = 1000;

export const currentRequest = new AsyncLocalStorage<Inbound | undefined>();

/** One inbound request. A timer may keep it for ever, so it lets go of all else when its reply is over. */
export class Inbound {
  readonly id = newId();
  /** The vendors and other hosts that it has called, of which there is a bounded number. */
  readonly called = new Set<string>();
  readonly #startedAt = Date.now();
  readonly #from = realTimers.now();
  readonly #listener: Listener;
  readonly #waitingForRoute: ((route: string) => void)[] = [];
  #open: ServerRequest | undefined;
  #route: string | undefined;
  #patterns: CallPatterns | undefined;
  #waits: Waits | undefined;
  #openCalls = 0;
  #durationMs = 0;

  constructor(open: ServerRequest, listener: Listener) {
    this.#open = open;
    this.#listener = listener;
  }

  /** What a request has started and left running is no longer its own once it has been answered. */
  get isAnswered(): boolean {
    return this.#open?.response.writableEnded !== false;
  }

  /** Holds the request's own observation back. The result is called at the call's end, with what needs the route. */
  beginCall(): (withRoute: (route: string) => void) => void {
    this.#openCalls++;
    this.#readRoute();
    return (withRoute) => {
      this.#openCalls--;
      const isFull = this.#waitingForRoute.push(withRoute) >= MAX_WAITING_FOR_ROUTE;
      if (isFull || !this.#open || isSettled(this.#route)) this.#passOn();
    };
  }

  /** Compares a call to a vendor with the request's others. */
  compare(started: StartedCall, site: Site): (call: ObservedCall | undefined) => Patterns {
    const finishPatterns = (this.#patterns ??= new CallPatterns()).begin(started, site);
    const finishWait = (this.#waits ??= new Waits()).begin(realTimers.now());
    return (call) => {
      const { asked, ...patterns } = finishPatterns?.(call) ?? {};
      finishWait(call, asked);
      return patterns;
    };
  }

  close(): void {
    if (!this.#open) return;
    const now = realTimers.now();
    this.#durationMs = now - this.#from;
    this.#waits?.answered(now);
    this.#readRoute();
    this.#open = this.#patterns = undefined;
    this.#passOn();
  }

  #readRoute(): void {
    if (this.#open && !isSettled(this.#route)) this.#route = routeOf(this.#open);
  }

  #passOn(): void {
    const route = this.#route as string;
    for (const withRoute of this.#waitingForRoute.splice(0)) withRoute(route);
    if (this.#open || this.#openCalls > 0) return;
    const times = { startedAt: this.#startedAt, durationMs: this.#durationMs, waitMs: 0 };
    this.#listener({ inbound: { id: this.id, route, ...times, ...this.#waits?.summarize() } });
    this.#waits = undefined;
  }
}
