import { realTimers } from '../../base/real-timers';

const FIRST_BACKOFF_MS = 250;
const MAX_BACKOFF_MS = 15_000;
const HURRIED_BACKOFF_MS = 500;
const MAX_RETRY_AFTER_MS = 600_000;

/** Decides when the next attempt may start: exponential backoff with jitter, never before `Retry-After`. */
export class RetrySchedule {
  readonly #onDue: () => void;
  #timer: NodeJS.Timeout | undefined;
  #rounds = 0;
  #failedAt = 0;
  #backoffMs = 0;
  #notBefore = 0;
  #hurryUntil = 0;

  constructor(onDue: () => void) {
    this.#onDue = onDue;
  }

  get waiting(): boolean {
    return this.#timer !== undefined;
  }

  failed(retryAfterMs = 0): void {
    // Requests that were on their way together fail together: that is one round.
    if (!this.waiting) {
      const ceiling = Math.min(MAX_BACKOFF_MS, FIRST_BACKOFF_MS * 2 ** this.#rounds++);
      this.#backoffMs = ceiling * (0.5 + Math.random() / 2);
    }
    this.#failedAt = realTimers.now();
    this.#notBefore = Math.max(this.#notBefore, this.#failedAt + Math.min(retryAfterMs, MAX_RETRY_AFTER_MS));
    this.#arm();
  }

  succeeded(): void {
    this.#rounds = 0;
  }

  hurry(ms: number): void {
    this.#hurryUntil = Math.max(this.#hurryUntil, realTimers.now() + ms);
    if (this.waiting) this.#arm();
  }

  cancel(): void {
    realTimers.clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #arm(): void {
    const now = realTimers.now();
    const backoffMs = Math.min(this.#backoffMs, now < this.#hurryUntil ? HURRIED_BACKOFF_MS : Infinity);
    const delayMs = Math.max(this.#failedAt + backoffMs, this.#notBefore, now) - now;
    this.cancel();
    this.#timer = realTimers
      .setTimeout(
        () => {
          this.#timer = undefined;
          this.#onDue();
        },
        Math.ceil(delayMs) + 1,
      )
      .unref();
  }
}
