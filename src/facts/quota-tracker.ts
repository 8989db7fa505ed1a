import type { Quota, VendorCall } from '../base/vendor-call';
import type { QuotaNote } from './quota-note';

export const MAX_SCOPES = 256;
/** Longer than the usual minute between exports, so that a quota which resets within seconds is seen at all. */
const FRESH_MS = 120_000;
const MAX_AGE_MS = 86_400_000;
/** Two resets that are closer than this may be one, rounded or read at different moments. */
const RESET_SLACK_MS = 1500;

export interface QuotaReading extends Quota {
  readonly unit: 'requests' | 'tokens';
  readonly bucket?: string;
  readonly model?: string;
  /** When the vendor said so, in epoch milliseconds. */
  readonly at: number;
}

/** One quota of one key, tenant, model or route. */
export interface TrackedQuota {
  readonly scope: number | undefined;
  reading: QuotaReading;
  /** Of the call that gave the reading, on the clock that nobody sets. */
  sentAt: number;
  repliedAt: number;
}

/** Whether the reading says nothing of the present any more. */
export function isOutdated({ resetAt, at }: QuotaReading, now: number): boolean {
  return resetAt === undefined ? now - at > FRESH_MS : resetAt < now;
}

/** Whether it is not even worth showing as the last that was heard. */
function isStale(reading: QuotaReading, now: number): boolean {
  return now - reading.at > (isOutdated(reading, now) ? FRESH_MS : MAX_AGE_MS);
}

/** The smallest share left comes first. A quota that has since reset comes last, the newest of those first. */
export function byTightness(now: number): (a: QuotaReading, b: QuotaReading) => number {
  // A refusal without a count is next to a used-up quota.
  const share = ({ remaining, limit }: QuotaReading): number =>
    remaining === undefined
      ? limit === undefined
        ? Number.MIN_VALUE
        : 2
      : limit
        ? remaining / limit
        : Math.min(remaining, 1);
  return (a, b) => {
    const [aIsOld, bIsOld] = [isOutdated(a, now), isOutdated(b, now)];
    if (aIsOld || bIsOld) return Number(aIsOld) - Number(bIsOld) || b.at - a.at;
    return share(a) - share(b) || (a.remaining ?? 0) - (b.remaining ?? 0);
  };
}

/** Replies to parallel calls arrive in any order, and a long stream is reported after later calls. */
function isOvertaken(next: TrackedQuota, held: TrackedQuota): boolean {
  if (next.sentAt >= held.repliedAt) return false;
  if (next.repliedAt <= held.sentAt) return true;
  const [a, b] = [next.reading, held.reading];
  const hasReset = (older: QuotaReading, newer: QuotaReading): boolean =>
    (older.resetAt ?? Infinity) <= Math.max(a.at, b.at) + RESET_SLACK_MS &&
    (newer.resetAt ?? 0) > (older.resetAt ?? 0) + RESET_SLACK_MS;
  if (hasReset(a, b)) return true;
  // Within one window, the lowest count is the newest.
  return !hasReset(b, a) && (a.remaining ?? 0) > (b.remaining ?? 0);
}

/** Follows the quotas of one vendor, each by its own scope. */
export class QuotaTracker {
  readonly #quotas = new Map<string, TrackedQuota>();

  /** Returns the quotas that the call drew on. */
  add(call: VendorCall, note: QuotaNote | undefined): TrackedQuota[] {
    const { rateLimit, startTime } = call;
    const drawnOn: TrackedQuota[] = [];
    if (!rateLimit) return drawnOn;
    const waited = call.timing.ttfbMs ?? call.durationMs;
    const { model, sentAt = startTime } = note ?? {};
    const { bucket } = rateLimit;
    const take = (unit: QuotaReading['unit'], quota: Quota, scope: number | undefined): void => {
      const { limit, remaining, resetAt } = quota;
      const reading = { unit, bucket, model, limit, remaining, resetAt, at: Math.round(startTime + waited) };
      const next = { scope, reading, sentAt, repliedAt: sentAt + waited };
      if (limit !== undefined || remaining !== undefined) drawnOn.push(this.#update(next));
      else if (call.outcome === 'rate_limited') this.#refuse(next, call.status);
    };
    if (note?.requests?.length) for (const quota of note.requests) take('requests', quota, quota.scope);
    else if (rateLimit.requests) take('requests', rateLimit.requests, note?.scope);
    if (rateLimit.tokens) take('tokens', rateLimit.tokens, note?.scope);
    return drawnOn;
  }

  all(): TrackedQuota[] {
    return [...this.#quotas.values()];
  }

  /** The tightest for each unit, bucket and model. */
  tightest(now: number): TrackedQuota[] {
    const bySeries = new Map<string, TrackedQuota>();
    for (const quota of this.#sorted(now)) {
      const { unit, bucket, model } = quota.reading;
      const series = `${unit} ${bucket} ${model}`;
      if (!bySeries.has(series)) bySeries.set(series, quota);
    }
    return [...bySeries.values()];
  }

  forgetStale(now: number): void {
    for (const [key, { reading }] of this.#quotas) if (isStale(reading, now)) this.#quotas.delete(key);
  }

  #sorted(now: number): TrackedQuota[] {
    const compare = byTightness(now);
    return this.all().sort((a, b) => compare(a.reading, b.reading));
  }

  #update(next: TrackedQuota): TrackedQuota {
    const { unit, bucket, limit } = next.reading;
    // The limit tells apart quotas whose scope cannot be seen.
    const key = `${next.scope} ${unit} ${bucket} ${limit}`;
    const held = this.#quotas.get(key);
    if (!held) {
      // A refusal that came before any count was noted without a bucket or a limit.
      const refusal = `${next.scope} ${unit} undefined undefined`;
      if (this.#quotas.get(refusal)?.reading.remaining === undefined) this.#quotas.delete(refusal);
      if (this.#quotas.size >= MAX_SCOPES) this.#forgetLoosest(next.reading.at);
      this.#quotas.set(key, next);
      return next;
    }
    if (isOvertaken(next, held)) return held;
    // An error reply does not name the model behind a deployment.
    const { model } = held.reading;
    held.reading = next.reading.model === undefined && model ? { ...next.reading, model } : next.reading;
    held.sentAt = next.sentAt;
    held.repliedAt = next.repliedAt;
    return held;
  }

  /** A refusal that gives only a time to wait shows the scope's counts to be wrong, but not what is right. */
  #refuse(next: TrackedQuota, status: number | undefined): void {
    const { unit, bucket, resetAt, at } = next.reading;
    const known = this.all().filter(
      ({ scope, reading }) =>
        scope === next.scope && reading.unit === unit && (!bucket || reading.bucket === bucket),
    );
    if (known.length === 0) this.#update(next);
    // The vendor's own overload says nothing of our quota.
    else if (status !== undefined && status < 498) {
      for (const held of known) {
        if (next.repliedAt <= held.sentAt || (held.reading.remaining === 0 && !isOutdated(held.reading, at)))
          continue;
        const reading = { ...held.reading, limit: undefined, remaining: undefined, resetAt, at };
        Object.assign(held, { reading, sentAt: next.sentAt, repliedAt: next.repliedAt });
      }
    }
  }

  /** A quarter at a time, so that a new key on every call does not mean a sort on every call. */
  #forgetLoosest(now: number): void {
    const loosest = new Set(this.#sorted(now).slice(-MAX_SCOPES / 4));
    for (const [key, quota] of this.#quotas) if (loosest.has(quota)) this.#quotas.delete(key);
  }
}
