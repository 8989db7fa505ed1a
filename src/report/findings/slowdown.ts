import { endpointName, formatMs } from '../format';
import { OVERFLOW_NAME } from '../summary/bounded';
import { atMostAFew, fromWhere, type Rule } from './rule';

const WINDOW = 10;
const MIN_FACTOR = 3;
const MIN_GROWTH_MS = 50;
/** These wait for as long as there is nothing to tell. */
const LONG_POLL = /ReceiveMessage|getUpdates|GetActivityTask|poll|watch|[:/]pull\b/i;

interface Sample {
  /** From sending the request to the reply's headers, without what is ours: queue, handshake, stall. */
  readonly waitMs: number;
  readonly outputTokens: number;
  readonly start: number;
  readonly end: number;
}

/** `low` and `high` leave out the one fastest and the one slowest call. */
interface Window {
  readonly low: number;
  readonly median: number;
  readonly high: number;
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
    outputTokens: samples.reduce((sum, { outputTokens }) => sum + outputTokens, 0),
    isOneBurst:
      Math.max(...samples.map(({ start }) => start)) + 1 < Math.min(...samples.map(({ end }) => end)),
  };
}

/** An endpoint's latest calls, and the fastest stretch before them. */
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
    // A model that writes more takes longer.
    const isSameWork = now.outputTokens <= 1.5 * best.outputTokens;
    return isSlower && isSameWork && !now.isOneBurst ? { from: best.median, to: now.median } : undefined;
  }
}

export const slowdown: Rule = () => {
  const trends = new Map<string, Trend>();
  return {
    onCall({ outcome, streamed, tokens, startTime, durationMs }, { vendor, network, wait }, endpoint) {
      // A stream's first byte comes much sooner than that of the same answer in one piece.
      const key = streamed ? `${endpoint} stream` : endpoint;
      if (outcome !== 'success') return;
      if (!trends.has(key)) trends.set(key, new Trend());
      const outputTokens = streamed ? 0 : (tokens?.output ?? 0);
      trends.get(key)?.add({
        waitMs: vendor + network + wait,
        outputTokens,
        start: startTime,
        end: startTime + durationMs,
      });
    },
    messages({ endpoints }) {
      const messages = endpoints.flatMap((endpoint) => {
        const name = endpointName(endpoint);
        const change = trends.get(name)?.slowdown() ?? trends.get(`${name} stream`)?.slowdown();
        if (!change || name === OVERFLOW_NAME || LONG_POLL.test(name)) return [];
        return [
          `${name}${fromWhere(endpoint)} has slowed down: its replies took ${formatMs(change.from)} earlier, and take ` +
            `${formatMs(change.to)} now. Check the vendor's status page, and whether you ask for more than before.`,
        ];
      });
      return atMostAFew(messages, 'more endpoints have slowed down');
    },
  };
};
