import type { ObservedCall } from '../../facts/call-notes';
import { Latency } from './latency';
import type { TimelinePoint } from './summary';

const KEPT_SECONDS = 180;

interface Slot {
  readonly second: number;
  readonly latency: Latency;
  calls: number;
  failed: number;
}

/** A vendor's calls by the second, over the three minutes up to its latest call. */
export class Timeline {
  readonly #ring = new Map<number, Slot>();

  add(call: ObservedCall): void {
    const second = Math.floor((call.startTime + call.durationMs) / 1000);
    let slot = this.#ring.get(second % KEPT_SECONDS);
    if (slot && slot.second > second) return;
    if (slot?.second !== second) {
      slot = { second, latency: new Latency(), calls: 0, failed: 0 };
      this.#ring.set(second % KEPT_SECONDS, slot);
    }
    slot.calls++;
    if (call.failed) slot.failed++;
    if (!call.coldStart && !call.longPoll) slot.latency.add(call.durationMs);
  }

  points(): TimelinePoint[] {
    const slots = [...this.#ring.values()].sort((a, b) => a.second - b.second);
    const latest = slots.at(-1)?.second ?? 0;
    return slots
      .filter(({ second }) => second > latest - KEPT_SECONDS)
      .map(({ second, calls, failed, latency }) => {
        const percentiles = latency.percentiles();
        return { at: second * 1000, calls, failed, p50: percentiles?.p50, p95: percentiles?.p95 };
      });
  }
}
