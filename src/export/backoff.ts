import { realTimers } from '../base/real-timers';

const FIRST_WAIT_MS = 250;

/** A wait that doubles with each failure, with jitter, so that many processes do not come back at once. */
export class Backoff {
  failures = 0;
  failedAt = -Infinity;
  #waitMs = 0;

  fail(maxWaitMs: number): void {
    this.failedAt = realTimers.now();
    this.#waitMs = Math.min(maxWaitMs, FIRST_WAIT_MS * 2 ** this.failures++) * (0.5 + Math.random() / 2);
  }

  endsAt(maxWaitMs: number): number {
    return this.failedAt + Math.min(this.#waitMs, maxWaitMs);
  }
}
