import { endpointName, formatMs } from '../format';
import { OVERFLOW_NAME } from '../summary/bounded';
import { about, atMostAFew, fromWhere, type Rule } from './rule';

const WINDOW = 10;
const MIN_FACTOR = 3;
const MIN_GROWTH_MS = 100;
const MAX_TRENDS = 1000;
/** The catalog knows no long poll of a user's own vendor, but its name may tell. */
const WAITS_FOR_NEWS = /poll|watch|[:/]pull\b/i;

interface Sample {
  /** From sending the request to the reply's headers, without the application's part: queue, handshake, stall. */
  readonly waitMs: number;
  readonly inputTokens: number;
  readonly outputTokens: number;
  readonly start: number;
  readonly end: number;
}

/** `low` and `high` leave out the one fastest and the one slowest call. */
interface Window {
  readonly low: number;
  readonly median: number;
  readonly high: number;
  readonly inputTokens: number;
  readonly outputTokens: number;
  /** All were in flight at one moment, so a single hiccup may have held them all. */
  readonly isOneBurst: boolean;
}

function describe(samples: readonly Sample[]): Window {
  const waits = samples.map(({ waitMs }) => waitMs).sort((a, b) => a - b);
  return {
    low: waits[1] ?? 0,
    median: waits[WINDOW / 2] ?? 0,
    high: waits[WINDOW - 2] ?? 0,
    inputTokens: samples.reduce((sum, { inputTokens }) => sum + inputTokens, 0),
    outputTokens: samples.reduce((sum, { outputTokens }) => sum + outputTokens, 0),
    isOneBurst:
      Math.max(...samples.map(({ start }) => start)) + 1 < Math.min(...samples.map(({ end }) => end)),
  };
}

/** The latest calls of one kind, and the fastest stretch before them. */
class Trend {
  readonly #latest: Sample[] = [];
  #count = 0;
  #best?: Window;

  add(sample: Sample): void {
    this.#latest[this.#count++ % WINDOW] = sample;
    if (this.#count % WINDOW !== 0) return;
    const window = describe(this.#latest);
    if (window.high < (this.#best?.high ?? Infinity)) this.#best = window;
  }

  slowdown(): { from: number; to: number } | undefined {
    const best = this.#best;
    if (!best) return undefined;
    const now = describe(this.#latest);
    const isSlower = now.low >= Math.max(MIN_FACTOR * best.median, best.high + MIN_GROWTH_MS);
    // A model that reads or writes more takes longer.
    const isSameWork = now.outputTokens <= 1.5 * best.outputTokens && now.inputTokens <= 2 * best.inputTokens;
    return isSlower && isSameWork && !now.isOneBurst ? { from: best.median, to: now.median } : undefined;
  }
}

export const slowdown: Rule = () => {
  const trends = new Map<string, { readonly endpoint: string; readonly trend: Trend }>();
  return {
    onCall(call, { vendor, network, wait }, endpoint) {
      const { streamed, kind, tokens, startTime } = call;
      if (call.outcome !== 'success' || call.longPoll || endpoint === OVERFLOW_NAME) return;
      // Only like is compared with like: one table with itself, and a stream's first byte with another stream's.
      const key = `${endpoint} ${kind} ${streamed}`;
      if (!trends.has(key) && trends.size < MAX_TRENDS) trends.set(key, { endpoint, trend: new Trend() });
      trends.get(key)?.trend.add({
        waitMs: vendor + network + wait,
        inputTokens: tokens?.input ?? 0,
        outputTokens: streamed ? 0 : (tokens?.output ?? 0),
        start: startTime,
        end: startTime + call.durationMs,
      });
    },
    claims({ endpoints }) {
      const changes = new Map<string, ReturnType<Trend['slowdown']>>();
      for (const { endpoint, trend } of trends.values())
        changes.set(endpoint, changes.get(endpoint) ?? trend.slowdown());
      const claims = endpoints.flatMap((endpoint) => {
        const change = changes.get(endpointName(endpoint));
        if (!change || WAITS_FOR_NEWS.test(endpointName(endpoint))) return [];
        const message =
          `${endpointName(endpoint)}${fromWhere(endpoint)} has slowed down: its replies took ${formatMs(change.from)} earlier, ` +
          `and take ${formatMs(change.to)} now. Check the vendor's status page, and whether you ask for more than before.`;
        return [about([endpoint], message)];
      });
      return atMostAFew(claims, 'more endpoints have slowed down');
    },
  };
};
