import type { ObservedCall } from '../../facts/call-notes';
import { reasonOf } from '../format';
import { boundedEntry, OVERFLOW_NAME } from './bounded';
import { Latency } from './latency';
import { addPhases, noTime, type PhaseTimes, totalTime } from './phases';
import { addSpending, spendingOf } from './spending';
import type { FailureReason, OutcomeCounts, Spending, Totals } from './summary';

const MAX_REASONS = 30;

/** The running totals of a vendor or of one endpoint. */
export class Tally {
  #calls = 0;
  #failed = 0;
  #unfinished = 0;
  #retries = 0;
  #coldStarts = 0;
  #longPolls = 0;
  #spending: Spending = {};
  readonly #reasons = new Map<string, Omit<FailureReason, 'calls'> & { calls: number }>();
  readonly #outcomes: OutcomeCounts = {};
  readonly #failures: OutcomeCounts = {};
  readonly #warm = new Latency();
  readonly #cold = new Latency();
  readonly #timeMs = noTime();

  get timeMs(): number {
    return totalTime(this.#timeMs);
  }

  add(call: ObservedCall, phases: Readonly<PhaseTimes>): void {
    this.#calls++;
    this.#outcomes[call.outcome] = (this.#outcomes[call.outcome] ?? 0) + 1;
    if (call.failed) this.#addFailure(call);
    if (call.unfinished) this.#unfinished++;
    if (call.resendCount) this.#retries++;
    if (call.coldStart) this.#coldStarts++;
    this.#spending = addSpending(this.#spending, spendingOf(call));
    if (call.longPoll) {
      this.#longPolls++;
      return;
    }
    (call.coldStart ? this.#cold : this.#warm).add(call.durationMs);
    addPhases(this.#timeMs, phases);
  }

  totals(): Totals {
    return {
      calls: this.#calls,
      failed: this.#failed,
      outcomes: { ...this.#outcomes },
      failures: { ...this.#failures },
      reasons: Array.from(this.#reasons.values(), (reason) => ({ ...reason })).sort(
        (a, b) => b.calls - a.calls,
      ),
      longPolls: this.#longPolls,
      unfinished: this.#unfinished,
      retries: this.#retries,
      coldStarts: this.#coldStarts,
      latencyMs: this.#warm.percentiles(),
      coldLatencyMs: this.#cold.percentiles(),
      timeMs: { ...this.#timeMs },
      ...this.#spending,
    };
  }

  errors(): Record<string, number> {
    const errors = new Map<string, number>();
    for (const { outcome, status, code, calls } of this.#reasons.values()) {
      const name = String(code ?? status ?? outcome);
      errors.set(name, (errors.get(name) ?? 0) + calls);
    }
    return Object.fromEntries(errors);
  }

  #addFailure(call: ObservedCall): void {
    const { outcome, status, code } = reasonOf(call);
    this.#failed++;
    this.#failures[outcome] = (this.#failures[outcome] ?? 0) + 1;
    const key = `${outcome} ${status} ${code}`;
    // Past the bound, each outcome has one row for all further codes.
    const fits = this.#reasons.size < MAX_REASONS || this.#reasons.has(key);
    boundedEntry(this.#reasons, Infinity, fits ? key : outcome, () =>
      fits ? { outcome, status, code, calls: 0 } : { outcome, code: OVERFLOW_NAME, calls: 0 },
    ).calls++;
  }
}
