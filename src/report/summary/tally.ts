import type { ObservedCall } from '../../facts/call-notes';
import { Latency } from './latency';
import { addPhases, noTime, type PhaseTimes } from './phases';
import type { OutcomeCounts, Totals } from './summary';

/** The running totals of a vendor or of one endpoint. */
export class Tally {
  #calls = 0;
  #failed = 0;
  #unfinished = 0;
  #retries = 0;
  #coldStarts = 0;
  readonly #outcomes: OutcomeCounts = {};
  readonly #failures: OutcomeCounts = {};
  readonly #warm = new Latency();
  readonly #cold = new Latency();
  readonly #timeMs = noTime();

  add(call: ObservedCall, phases: PhaseTimes): void {
    this.#calls++;
    this.#outcomes[call.outcome] = (this.#outcomes[call.outcome] ?? 0) + 1;
    if (call.failed) {
      this.#failed++;
      this.#failures[call.outcome] = (this.#failures[call.outcome] ?? 0) + 1;
    }
    if (call.unfinished) this.#unfinished++;
    if (call.resendCount) this.#retries++;
    if (call.coldStart) this.#coldStarts++;
    (call.coldStart ? this.#cold : this.#warm).add(call.durationMs);
    addPhases(this.#timeMs, phases);
  }

  totals(): Totals {
    return {
      calls: this.#calls,
      failed: this.#failed,
      outcomes: { ...this.#outcomes },
      failures: { ...this.#failures },
      unfinished: this.#unfinished,
      retries: this.#retries,
      coldStarts: this.#coldStarts,
      latencyMs: this.#warm.percentiles(),
      coldLatencyMs: this.#cold.percentiles(),
      timeMs: { ...this.#timeMs },
    };
  }
}
