import type { QuotaLeft, QuotaSummary } from './summary';

const KEPT_SAMPLES = 180;
const SAMPLE_EVERY_MS = 1000;
const RATE_SAMPLES = 60;
const MIN_READINGS = 5;
const MIN_SPAN_MS = 2000;
const PAUSE_MS = 5000;
const STALE_AFTER_MS = 60_000;
/** A forecast reaches at most this many times as far as the decline that was seen. */
const MAX_EXTRAPOLATION = 10;
const LOW_SHARE = 0.25;
const LASTING_MS = 120_000;
const MANY_READINGS = 30;

interface Sample {
  readonly at: number;
  readonly remaining: number;
  /** How many readings had arrived by then. */
  readonly readings: number;
}

function isRefill(reading: QuotaLeft, previous: QuotaLeft): boolean {
  const gained = reading.remaining - previous.remaining;
  const wasDue = reading.at >= (previous.resetAt ?? Infinity);
  return gained > (wasDue ? 0 : (reading.limit ?? reading.remaining) / 4);
}

/** The course of one quota, and when it will run out. */
export class QuotaHistory {
  #latest: QuotaLeft;
  #readings = 1;
  /** The first reading since the quota was last refilled. */
  #first: QuotaLeft;
  #samples: Sample[] = [];

  constructor(first: QuotaLeft) {
    this.#first = this.#latest = first;
    this.#sample();
  }

  add(reading: QuotaLeft): void {
    this.#readings++;
    const previous = this.#latest;
    const clockWentBack = reading.at < previous.at - STALE_AFTER_MS;
    if (clockWentBack) this.#samples = [];
    // Without the last reading before a pause, a burst would be drawn as a slow decline.
    const endsPause = reading.at - previous.at >= SAMPLE_EVERY_MS;
    if (endsPause && previous.at !== this.#samples.at(-1)?.at) this.#sample();
    this.#latest = clockWentBack ? reading : { ...reading, at: Math.max(reading.at, previous.at) };
    const startsAnew = clockWentBack || isRefill(reading, previous);
    if (startsAnew) this.#first = this.#latest;
    if (startsAnew || reading.at - (this.#samples.at(-1)?.at ?? 0) >= SAMPLE_EVERY_MS) this.#sample();
  }

  summarize(now: number): QuotaSummary {
    const latest = this.#latest;
    const history = [...this.#samples.filter(({ at }) => at < latest.at), latest].map(
      ({ at, remaining }) => ({ at, remaining }),
    );
    const usedPerSecond = this.#usedPerSecond(now);
    const emptyAt = usedPerSecond ? Math.round(now + (1000 * latest.remaining) / usedPerSecond) : Infinity;
    const runsOut = latest.remaining > 0 && this.#isEndInSight() && emptyAt < (latest.resetAt ?? 0);
    return { ...latest, history, usedPerSecond, runsOutAt: runsOut ? emptyAt : undefined };
  }

  /** A script makes a few calls and ends. So a decline tells only once it has gone far, or has lasted. */
  #isEndInSight(): boolean {
    const { remaining, limit = 0, at } = this.#latest;
    const used = this.#first.remaining - remaining;
    const hasGoneFar =
      remaining <= LOW_SHARE * limit || (used >= remaining && this.#readings >= MANY_READINGS);
    return remaining <= MAX_EXTRAPOLATION * used && (hasGoneFar || at - this.#first.at >= LASTING_MS);
  }

  #sample(): void {
    this.#samples.push({ at: this.#latest.at, remaining: this.#latest.remaining, readings: this.#readings });
    if (this.#samples.length > KEPT_SAMPLES) this.#samples.shift();
  }

  // The vendor's own count is used, not ours, because other machines may draw on the same quota.
  #usedPerSecond(now: number): number | undefined {
    const latest = this.#latest;
    const from = this.#samples.slice(-RATE_SAMPLES).find(({ at }) => at >= this.#first.at);
    if (!from || this.#readings - from.readings + 1 < MIN_READINGS) return undefined;
    const used = from.remaining - latest.remaining;
    const isSlightBurst = latest.at - from.at < MIN_SPAN_MS && used < from.remaining / 10;
    if (used <= 0 || isSlightBurst || now - latest.at > STALE_AFTER_MS) return undefined;
    // The rate falls while the application is idle, but not during a pause or its shutdown.
    return (1000 * used) / Math.max(now - PAUSE_MS - from.at, latest.at - from.at, 1);
  }
}
