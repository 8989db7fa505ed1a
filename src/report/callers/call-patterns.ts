import type { VendorCall } from '../../base/vendor-call';
import { type Attribution, type CallSeries, MIN_FAN_OUT, MIN_REPEATS } from '../../facts/attribution';
import type { ObservedCall } from '../../facts/call-notes';
import type { CallStart } from '../../facts/describe-call';
import type { StartedCall } from '../../record/listeners';
import { isRead } from '../../record/read-body';
import { OVERFLOW_TEMPLATE } from '../../vendors/masks';
import { isPause, type Moment, thisMoment } from './pauses';
import { digest, digestOfHead, digestOfId } from './questions';

/** Past this, a request's further calls are still counted, but not compared. */
export const MAX_COMPARED_CALLS = 1000;
/** A request that is silent for this long between calls is a stream with a timer behind it. */
const LONG_PAUSE_MS = 900;

export type Patterns = Pick<Attribution, 'fanOut' | 'repeats'>;

/** Where a call was asked for. */
export interface Site {
  /** The user's own lines, innermost first. */
  readonly lines: readonly string[];
  /** When it was put into a queue. */
  readonly queuedAt?: Moment;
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

const newRead = (): Read => ({ pausesBySite: new Map(), series: new Series(), isPolled: false });

function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, create: () => Value): Value {
  if (!map.has(key)) map.set(key, create());
  return map.get(key) as Value;
}

/** Finds the N+1 and the repeats among the calls of one inbound request. Its hashes end with the request. */
export class CallPatterns {
  readonly #fanOuts = new Map<string, FanOut>();
  readonly #readsByVendor = new Map<string, Map<number, Read>>();
  #calls = 0;
  #openCalls = 0;
  #pauses = 0;
  #lastEvent: Moment | undefined;

  /** Returns what to call with the finished call. That also gives a hash of the thing that a read has asked for. */
  begin(
    { start, body }: StartedCall,
    { lines, queuedAt }: Site,
  ): ((call: ObservedCall | undefined) => Patterns & { asked?: number }) | undefined {
    if (!start || ++this.#calls > MAX_COMPARED_CALLS) return undefined;
    const { request } = start;
    this.#noticePause(queuedAt);
    this.#noteEvent(1);
    const pauses = this.#pauses;
    const reads = this.#readsBeside(start);
    const head = reads && digestOfHead(request);
    const hasBody = request.method === 'POST' || Number(request.header('content-length')) > 0;

    return (call) => {
      this.#noteEvent(-1);
      if (!call) return {};
      const text = body?.text;
      const id = digestOfId(request, call.operation, text);
      const found = { fanOut: this.#fanOut(call, id), asked: reads && id };
      if (!reads || head === undefined || (hasBody && text === undefined)) return found;

      const read = entryOf(reads, digest([head, text]), newRead);
      // The same code asks again after a wait: it is polling for a change.
      read.isPolled ||= entryOf(read.pausesBySite, [...new Set(lines)].join(), () => pauses) !== pauses;
      // A call that failed, or was told to come back later, has every reason to be made again.
      const isAnswered = call.outcome === 'success' && call.status !== 202 && !call.resendCount;
      const isRepeat = isAnswered && !read.isPolled && !call.longPoll;
      return { ...found, repeats: isRepeat ? read.series.add(call, MIN_REPEATS) : undefined };
    };
  }

  #noteEvent(started: 1 | -1): void {
    this.#openCalls += started;
    this.#lastEvent = thisMoment();
  }

  #noticePause(queuedAt: Moment | undefined): void {
    if (!this.#lastEvent) return;
    const askedAt = queuedAt ?? thisMoment();
    if (isPause(this.#lastEvent, askedAt, queuedAt !== undefined)) this.#pauses++;
    if (askedAt.ms - this.#lastEvent.ms >= LONG_PAUSE_MS && this.#openCalls === 0) this.#fanOuts.clear();
  }

  /** The reads that a call can be compared with. Undefined if it is none itself. */
  #readsBeside(start: CallStart): Map<number, Read> | undefined {
    const { name } = start.endpoint.vendor;
    if (isRead(start) && !start.request.header('upgrade'))
      return entryOf(this.#readsByVendor, name, () => new Map<number, Read>());
    // After a write, the same question may have another answer.
    this.#readsByVendor.delete(name);
    return undefined;
  }

  #fanOut(call: ObservedCall, id: number): CallSeries | undefined {
    const key = [call.vendor, call.method, call.template, call.operation, call.kind].join(' ');
    const { ids, series } = entryOf(this.#fanOuts, key, () => ({
      ids: new Set<number>(),
      series: new Series(),
    }));
    if (ids.has(id) || call.template === OVERFLOW_TEMPLATE) return undefined;
    ids.add(id);
    return series.add(call, MIN_FAN_OUT);
  }
}
