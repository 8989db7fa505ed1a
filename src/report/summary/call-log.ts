import { type Attribution, endpointOf } from '../../facts/attribution';
import type { ObservedCall } from '../../facts/call-notes';
import type { PhaseTimes } from './phases';
import type { LoggedCall } from './summary';

const LATEST_CALLS = 1000;
/** Of all endpoints together, besides the latest calls. */
const MAX_NOTABLE_CALLS = 1000;
const FIRST_FAILURES = 3;
/** Past the first few, a failure is kept only if its error is a new one. */
const MAX_FAILURES = 6;
const SLOWEST_CALLS = 3;

export interface LogEntry {
  readonly call: ObservedCall;
  readonly phases: Readonly<PhaseTimes>;
  readonly isToVendor: boolean;
  /** Arrives after the call. */
  caller?: Pick<Attribution, 'route' | 'source' | 'inbound'>;
}

const hasSameError = (a: ObservedCall, b: ObservedCall): boolean =>
  a.errorType === b.errorType && a.errorCode === b.errorCode;

/** The few calls of one endpoint that outlive any number of later ones. */
export class NotableCalls {
  readonly #failed: LogEntry[] = [];
  readonly #slowest: LogEntry[] = [];

  add(entry: LogEntry): void {
    const { call } = entry;
    if (call.failed && this.#hasRoomFor(call)) this.#failed.push(entry);
    if (call.longPoll || call.durationMs <= (this.#slowest[SLOWEST_CALLS - 1]?.call.durationMs ?? -1)) return;
    this.#slowest.push(entry);
    this.#slowest.sort((a, b) => b.call.durationMs - a.call.durationMs).splice(SLOWEST_CALLS);
  }

  /** The lower its rank, the more a call is worth keeping. */
  ranked(): { entry: LogEntry; rank: number }[] {
    return [
      ...this.#failed.map((entry, index) => ({ entry, rank: index })),
      ...this.#slowest.map((entry, index) => ({ entry, rank: index + 0.5 })),
    ];
  }

  #hasRoomFor(failure: ObservedCall): boolean {
    const { length } = this.#failed;
    if (length >= MAX_FAILURES) return false;
    return length < FIRST_FAILURES || !this.#failed.some(({ call }) => hasSameError(call, failure));
  }
}

const toMicroseconds = (ms: number): number => Math.round(ms * 1000) / 1000;

function describe({ call, phases, isToVendor, caller }: LogEntry): LoggedCall {
  const times = Object.entries(phases).flatMap(([phase, ms]) =>
    ms > 0 ? [[phase, toMicroseconds(ms)]] : [],
  );
  return {
    startedAt: call.startTime,
    durationMs: toMicroseconds(call.durationMs),
    timeMs: Object.fromEntries(times) as LoggedCall['timeMs'],
    [isToVendor ? 'vendor' : 'host']: call.vendor,
    ...endpointOf(call),
    status: call.status,
    outcome: call.outcome,
    errorType: call.failed ? (call.errorType ?? call.outcome) : undefined,
    errorCode: call.errorCode,
    requestId: call.requestId,
    tokens: call.tokens,
    costUsd: call.costUsd,
    unpriced: call.unpriced,
    longPoll: call.longPoll || undefined,
    ...caller,
  };
}

/** The latest calls. */
export class CallLog {
  readonly #ring: LogEntry[] = [];
  #count = 0;

  add(entry: LogEntry): void {
    this.#ring[this.#count++ % LATEST_CALLS] = entry;
  }

  /** Where there is no room for all notable calls, each endpoint's first failure has a place before any second. */
  summarize(endpoints: readonly NotableCalls[]): LoggedCall[] {
    const entries = new Set(this.#ring);
    for (const { entry } of endpoints.flatMap((each) => each.ranked()).sort((a, b) => a.rank - b.rank)) {
      if (entries.size < this.#ring.length + MAX_NOTABLE_CALLS) entries.add(entry);
    }
    return Array.from(entries, describe).sort((a, b) => a.startedAt - b.startedAt);
  }
}
