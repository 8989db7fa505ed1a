import { performance } from 'node:perf_hooks';
import type { OutgoingRequest } from '../../capture/call-record';
import { realTimers } from '../../base/real-timers';
import { type Attribution, type CallSeries, MIN_FAN_OUT, MIN_REPEATS } from '../../facts/attribution';
import type { CallStart } from '../../facts/describe-call';
import type { VendorCall } from '../../base/vendor-call';
import { OVERFLOW_TEMPLATE } from '../../vendors/masks';
import { digest } from './digest';

/** Past this, a request's further calls are still counted, but not compared. */
const MAX_COMPARED_CALLS = 1000;
/** A sleep shows as an idle event loop, or, on a busy server, only as time gone by. */
const PAUSE = { idleMs: 4, elapsedMs: 50 };
/** A request that is silent for this long between calls is a stream with a timer behind it. */
const LONG_PAUSE_MS = 900;

/** Salesforce's cursor follows `/query/`. Notion's `/pages/` is followed by a true id, which is no small number. */
const PAGE_IN_PATH =
  /\/(?:page|offset|cursors?|after|before|next|scroll|query(?:All)?|parts?|chunks?)\/[^/]+|\bpages?[/_-]?\d{1,4}\b/gi;
const ID_IN_QUERY =
  /(?<=[?&])(?:id|(?:account|channel|contact|customer|item|order|product|subscription|user)(?:_?id)?)=[^&]*/gi;
/** Headers that differ from call to call without changing the answer. */
const VOLATILE_HEADER =
  /trace|baggage|^b3$|^x-(?:b3|datadog|stainless)-|telemetry|(?:request|correlation|invocation)-id$|idempotency|date$/;

/** The thing that a call asks for, whichever page of it. */
function digestOfId({ destination: { host, port, path } }: OutgoingRequest): number {
  return digest([host, port, path.split('?', 1)[0]?.replace(PAGE_IN_PATH, ''), path.match(ID_IN_QUERY)]);
}

/** Undefined for a call that is no plain read. */
function digestOfRead({ method, destination, header, headerNames }: OutgoingRequest): number | undefined {
  if (method !== 'GET' || !headerNames || Number(header('content-length')) > 0 || header('upgrade'))
    return undefined;
  const headers = headerNames().filter((name) => !VOLATILE_HEADER.test(name));
  return digest([destination.host, destination.port, destination.path, ...headers.sort().map(header)]);
}

class Series {
  #count = 0;
  #sumMs = 0;
  #from = Infinity;

  /** Calls in a row cost the sum of their times; calls at once, the time from the first to the last. */
  add({ startTime, durationMs }: VendorCall, least: number): CallSeries | undefined {
    this.#sumMs += durationMs;
    this.#from = Math.min(this.#from, startTime);
    const ms = Math.min(this.#sumMs, startTime + durationMs - this.#from);
    return ++this.#count >= least ? { count: this.#count, ms } : undefined;
  }
}

interface FanOut {
  readonly ids: Set<number>;
  readonly series: Series;
}

interface Read {
  /** For each path through the user's code that has made it, the pauses that had gone before. */
  readonly pausesBySite: Map<string, number>;
  readonly series: Series;
  isPolled: boolean;
}

function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, create: () => Value): Value {
  if (!map.has(key)) map.set(key, create());
  return map.get(key) as Value;
}

/** Finds the N+1 and the repeats among the calls of one inbound request. Its hashes end with the request. */
export class CallPatterns {
  readonly #fanOuts = new Map<string, FanOut>();
  readonly #readsByVendor = new Map<string, Map<number, Read>>();
  #calls = 0;
  #pauses = 0;
  #lastEvent = { at: Infinity, idleMs: Infinity, inFlight: 0 };

  /** `lines` are the user's lines on the stack. Returns what to call with the finished call, which also gives a hash
   * of the thing that a read has asked for. */
  begin(
    { request, endpoint }: CallStart,
    lines: readonly string[],
  ): ((call: VendorCall) => Pick<Attribution, 'fanOut' | 'repeats'> & { asked?: number }) | undefined {
    if (++this.#calls > MAX_COMPARED_CALLS) return undefined;
    this.#noticePause();
    this.#noteEvent(1);
    const id = digestOfId(request);
    const read = this.#read(endpoint.vendor.name, digestOfRead(request), [...new Set(lines)].join());

    return (call) => {
      this.#noteEvent(-1);
      // A call that failed, or was told to come back later, has every reason to be made again.
      const isAnswered = call.outcome === 'success' && call.status !== 202 && !call.resendCount;
      const repeats = isAnswered && read?.isPolled === false ? read.series.add(call, MIN_REPEATS) : undefined;
      return { fanOut: this.#fanOut(call, id), repeats, asked: read && id };
    };
  }

  #noteEvent(started: 1 | -1): void {
    const inFlight = this.#lastEvent.inFlight + started;
    this.#lastEvent = { at: realTimers.now(), idleMs: idleTime(), inFlight };
  }

  #noticePause(): void {
    const { at, idleMs, inFlight } = this.#lastEvent;
    const elapsedMs = realTimers.now() - at;
    if (elapsedMs >= PAUSE.elapsedMs || idleTime() - idleMs >= PAUSE.idleMs) this.#pauses++;
    if (elapsedMs >= LONG_PAUSE_MS && inFlight === 0) this.#fanOuts.clear();
  }

  #read(vendor: string, key: number | undefined, site: string): Read | undefined {
    if (key === undefined) {
      // After a write, the same question may have another answer.
      this.#readsByVendor.delete(vendor);
      return undefined;
    }
    const reads = entryOf(this.#readsByVendor, vendor, () => new Map<number, Read>());
    const read = entryOf(reads, key, () => ({
      pausesBySite: new Map(),
      series: new Series(),
      isPolled: false,
    }));
    // The same code asks again after a wait: it is polling for a change.
    read.isPolled ||= entryOf(read.pausesBySite, site, () => this.#pauses) !== this.#pauses;
    return read;
  }

  #fanOut(call: VendorCall, id: number): CallSeries | undefined {
    const key = [call.vendor, call.method, call.template, call.operation].join(' ');
    const { ids, series } = entryOf(this.#fanOuts, key, () => ({
      ids: new Set<number>(),
      series: new Series(),
    }));
    if (ids.has(id) || call.template === OVERFLOW_TEMPLATE) return undefined;
    ids.add(id);
    return series.add(call, MIN_FAN_OUT);
  }
}

const { nodeTiming } = performance;
const idleTime = (): number => nodeTiming.idleTime;
