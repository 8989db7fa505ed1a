import type { ObservedCall } from '../../facts/call-notes';
import { byTightness, type QuotaReading, QuotaTracker, type TrackedQuota } from '../../facts/quota-tracker';
import { QuotaHistory } from './quota-history';
import type { QuotaLeft, QuotaSummary } from './summary';

const MAX_SHOWN = 16;
const MAX_FOR_AN_ENDPOINT = 4;

const hasCount = (reading: QuotaReading): reading is QuotaLeft => reading.remaining !== undefined;

/** The quota with the smallest share left. */
export function tightestOf(quotas: readonly TrackedQuota[], now: number): QuotaLeft | undefined {
  const [tightest] = quotas.map(({ reading }) => reading).sort(byTightness(now));
  return tightest && hasCount(tightest) ? tightest : undefined;
}

/** The few quotas that an endpoint keeps in view, of those it drew on before and now. */
export function tightestFew(
  before: readonly TrackedQuota[],
  drawnOn: readonly TrackedQuota[],
): readonly TrackedQuota[] {
  const added = drawnOn.filter((quota) => !before.includes(quota));
  if (added.length === 0) return before;
  const compare = byTightness(added[0]!.reading.at);
  return [...before, ...added].sort((a, b) => compare(a.reading, b.reading)).slice(0, MAX_FOR_AN_ENDPOINT);
}

/** One vendor's quotas, each with its history. */
export class QuotaLedger {
  readonly #tracker = new QuotaTracker();
  readonly #histories = new WeakMap<TrackedQuota, QuotaHistory>();

  /** Returns the quotas that the call drew on. */
  add(call: ObservedCall): TrackedQuota[] {
    const drawnOn = this.#tracker.add(call, call.quota);
    for (const quota of drawnOn) {
      if (!hasCount(quota.reading)) continue;
      const history = this.#histories.get(quota);
      if (history) history.add(quota.reading);
      else this.#histories.set(quota, new QuotaHistory(quota.reading));
    }
    return drawnOn;
  }

  tightest(now: number): QuotaLeft | undefined {
    return tightestOf(this.#tracker.all(), now);
  }

  /** The tightest for each unit, bucket and model, and any other that is running out. */
  summarize(now: number): QuotaSummary[] {
    const tightest = new Set(this.#tracker.tightest(now));
    return this.#tracker
      .all()
      .flatMap((quota) => {
        const summary = hasCount(quota.reading) ? this.#histories.get(quota)?.summarize(now) : undefined;
        return summary && (tightest.has(quota) || summary.runsOutAt !== undefined) ? [summary] : [];
      })
      .sort(byTightness(now))
      .slice(0, MAX_SHOWN);
  }
}
