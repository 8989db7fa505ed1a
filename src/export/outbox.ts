import { contained } from '../base/contain';
import { realTimers } from '../base/real-timers';
import { UNTRACED, withContext } from '../spans/shared-api';
import { Backoff } from './backoff';
import { type Batch, Batches, type Bounds, type Encoded, unpacked } from './batches';
import { isConnecting } from './connector';
import { DeliveryError, type Receipt } from './receipt';
import type { Answer, Fault, Sender } from './sender';

/** How long a flush waits while the backend takes nothing. */
export const FLUSH_PATIENCE_MS = 4000;
const HURRIED_BACKOFF_MS = 500;
/** A flush that an exit cuts short sooner has not shown that the backend is down. */
const FAIR_TRY_MS = 300;
const MAX_RETRY_AFTER_MS = 600_000;

/** Past a bound, the oldest batches are dropped. */
export interface OutboxRules extends Bounds {
  readonly maxBackoffMs: number;
  /** How often the backend must fail a batch before later ones go ahead of it. The default is once. */
  readonly overtakenAfter?: number;
  /** Once a flush has waited in vain, the next ones make a single attempt: a function's every call has one. */
  readonly shortensFlushes?: boolean;
  /** How many attempts may be open while the backend is well. */
  maxOpen(roundTripMs: number): number;
  merge?(this: void, earlier: Encoded, later: Encoded): Encoded | undefined;
  judge(result: Answer | Fault): Receipt;
  /** Called after each attempt with its receipt, and without one when a bound drops items. */
  onChange(receipt?: Receipt): void;
}

export interface Patience {
  /** How long to wait while the backend takes nothing. */
  readonly ms?: number;
  /** The same while an attempt is open. */
  readonly attemptMs?: number;
  /** The time does not start anew when a batch is taken. */
  readonly fixed?: boolean;
  /** Leaves the backoff as long as it is. */
  readonly unhurried?: boolean;
}

export interface LastDelivery {
  /** Sends what is due. Returns when to step again if no attempt ends before, or Infinity when it is done. */
  step(): number;
  end(): void;
}

interface Flush {
  readonly startedAt: number;
  readonly maxBackoffMs: number;
  wake?: () => void;
  refusal?: DeliveryError;
}

/** Holds encoded batches until the backend takes them. Only a flush keeps the process alive. */
export class Outbox {
  /** The last failure, and since when no attempt has succeeded. */
  trouble: { readonly error: DeliveryError; readonly since: number } | undefined;
  readonly #rules: OutboxRules;
  readonly #batches = new Batches();
  readonly #flushes = new Set<Flush>();
  readonly #counts = { delivered: 0, rejected: 0, lost: 0 };
  #sender: Sender;
  #backoff = new Backoff();
  #timer: NodeJS.Timeout | undefined;
  #open = 0;
  #roundTripsMs = [0, 0];
  #settledAt = 0;
  #notBefore = 0;
  #wasReached = false;
  #flushGaveUp = false;
  /** An exit has waited for the backend in vain, and need not wait again. */
  #exitGaveUp = false;
  /** Items that had left at an exit, for a backend that was not taking any. */
  #unconfirmed = 0;

  constructor(sender: Sender, rules: OutboxRules) {
    this.#sender = sender;
    this.#rules = rules;
  }

  get counts(): { queued: number; delivered: number; rejected: number; lost: number } {
    return { queued: this.#batches.items + this.#unconfirmed, ...this.#counts };
  }

  add(body: Uint8Array, count: number): void {
    this.#batches.add({ body, count });
    // The caller is in the middle of the application's own work.
    realTimers.setImmediate(() => {
      this.#sendWhatIsDue();
      this.#tidy();
    });
    // The other bounds wait until the batches have had their chance to leave.
    this.#tidy({ maxBytes: this.#rules.maxBytes });
  }

  /** Counts items that could not be added. */
  lose(count: number): void {
    this.#counts.lost += count;
    this.#rules.onChange();
  }

  /** Waits until all that was added so far has left, or in vain. Gives the refusal, if one dropped a batch. */
  async flush(patience: Patience = {}): Promise<DeliveryError | undefined> {
    const { ms = FLUSH_PATIENCE_MS, attemptMs = ms, fixed, unhurried } = patience;
    const { lastSerial } = this.#batches;
    const startedAt = realTimers.now();
    const triesOnce = this.#rules.shortensFlushes && this.#flushGaveUp;
    const flush: Flush = { startedAt, maxBackoffMs: unhurried ? Infinity : HURRIED_BACKOFF_MS };
    const isAwaited = ({ serial, overdue, backoff }: Batch): boolean =>
      serial <= lastSerial && !(overdue && backoff.failedAt >= startedAt);
    this.#flushes.add(flush);
    this.#sendWhatIsDue(triesOnce ? 0 : undefined);
    while (this.#batches.all.some(isAwaited)) {
      const endsAt = Math.max(startedAt, fixed ? 0 : this.#settledAt) + (this.#open > 0 ? attemptMs : ms);
      const leftMs = endsAt - realTimers.now();
      const isHopeless = this.#open === 0 && (triesOnce || this.#notBefore > endsAt);
      if (leftMs <= 0 || isHopeless || !this.#flushes.has(flush)) {
        this.#flushGaveUp = true;
        for (const batch of this.#batches.all.filter(isAwaited)) batch.overdue = this.#rules.shortensFlushes;
        break;
      }
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((wake) => (timer = realTimers.setTimeout((flush.wake = wake), leftMs)));
      realTimers.clearTimeout(timer);
    }
    this.#flushes.delete(flush);
    return flush.refusal;
  }

  /** Lets go of all that would hold up an exit. The batches stay. */
  hangUp(): void {
    const hasWaited = [...this.#flushes].some(({ startedAt }) => realTimers.now() - startedAt > FAIR_TRY_MS);
    this.#exitGaveUp ||= this.#batches.items > 0 && (this.#flushGaveUp || hasWaited);
    for (const { wake } of this.#flushes) wake?.();
    this.#flushes.clear();
    this.#sender.hangUp();
  }

  /** For an exit, where no timer fires and no socket is read: goes on through a sender that needs neither. */
  lastDelivery(sender: Sender, deadline: number): LastDelivery | undefined {
    if (this.#exitGaveUp || this.#batches.items === 0) return undefined;
    // What has left arrives without us, and would arrive twice if it were sent again.
    const onItsWay = this.#batches.remove(this.#batches.all.filter(({ attempt }) => attempt?.hasLeft()));
    for (const batch of this.#batches.all) batch.attempt = undefined;
    const usual = this.#sender;
    usual.hangUp();
    this.#sender = sender;
    this.#open = 0;
    const startedAt = realTimers.now();
    return {
      step: () => {
        if (realTimers.now() >= deadline) return this.#batches.items > 0 ? deadline : Infinity;
        const hasFailed = this.#backoff.failedAt >= startedAt;
        // Only a backend that can be reached is worth a second attempt.
        const mayGoOn = !hasFailed || this.#wasReached;
        const dueAt = mayGoOn ? this.#sendWhatIsDue(hasFailed ? HURRIED_BACKOFF_MS : 0) : Infinity;
        return dueAt < deadline ? dueAt : this.#open > 0 ? deadline : Infinity;
      },
      end: () => {
        for (const batch of this.#batches.all) batch.attempt = undefined;
        this.#sender = usual;
        this.#open = 0;
        this.#exitGaveUp = this.#batches.items > 0;
        if (this.#exitGaveUp || this.#flushGaveUp || this.trouble) this.#unconfirmed += onItsWay;
        else this.#counts.delivered += onItsWay;
      },
    };
  }

  /** What is still waiting is lost. Returns the number of its items. */
  close(): number {
    const lost = this.#batches.remove(this.#batches.all);
    this.#counts.lost += lost;
    realTimers.clearTimeout(this.#timer);
    this.hangUp();
    this.#sender.hangUp(true);
    return lost;
  }

  #tidy(bounds: Bounds = this.#rules): void {
    if (this.#rules.merge) this.#batches.mergeLast(this.#rules.merge);
    const excess = this.#batches.excess(bounds);
    if (excess.length > 0) this.lose(this.#batches.remove(excess));
  }

  /** Returns when the next batch is due, unless that depends on an open attempt. */
  #sendWhatIsDue(maxBackoffMs = Math.min(...[...this.#flushes].map((flush) => flush.maxBackoffMs))): number {
    realTimers.clearTimeout(this.#timer);
    const now = realTimers.now();
    const isDown = this.#backoff.failures > 0;
    // The lesser of two round trips, so that a handshake or one pause opens no connection.
    const maxOpen = isDown ? 1 : this.#rules.maxOpen(Math.min(...this.#roundTripsMs));
    // Outboxes that took turns at a dead host would keep the process alive for ever.
    const turnAt = isDown && maxBackoffMs === Infinity && isConnecting() ? now + HURRIED_BACKOFF_MS : 0;
    const resumesAt = Math.max(this.#notBefore, this.#backoff.endsAt(maxBackoffMs), turnAt);
    const { waiting } = this.#batches;
    // Another batch shows whether the fault is the backend's.
    if (isDown) waiting.sort((one, other) => one.backoff.failures - other.backoff.failures);
    let nextAt = Infinity;
    for (const batch of waiting) {
      if (this.#open >= maxOpen) return Infinity;
      const dueAt = Math.max(resumesAt, batch.backoff.endsAt(maxBackoffMs));
      if (dueAt <= now) this.#send(batch);
      else nextAt = Math.min(nextAt, dueAt);
    }
    if (nextAt < Infinity) {
      this.#timer = realTimers.setTimeout(() => this.#sendWhatIsDue(), Math.ceil(nextAt - now)).unref();
    }
    return nextAt;
  }

  #send(batch: Batch): void {
    const startedAt = realTimers.now();
    const onResult = contained('An export', (result: Answer | Fault) => {
      if (batch.attempt !== attempt) return;
      batch.attempt = undefined;
      this.#open--;
      this.#onResult(batch, result, startedAt);
    });
    this.#open++;
    const attempt = withContext(UNTRACED, () => this.#sender.send(unpacked(batch).body, onResult));
    batch.attempt = attempt;
  }

  #onResult(batch: Batch, result: Answer | Fault, startedAt: number): void {
    const receipt = this.#rules.judge(result);
    const error = receipt instanceof DeliveryError ? receipt : undefined;
    this.trouble = error && { error, since: this.trouble?.since ?? startedAt };
    if (error?.remedy === 'retry') this.#retryLater(batch, error, result, startedAt);
    else this.#settle(batch, receipt, startedAt);
    this.#rules.onChange(receipt);
    this.#tidy();
    this.#sendWhatIsDue();
    for (const { wake } of this.#flushes) wake?.();
  }

  #settle(batch: Batch, receipt: Receipt, startedAt: number): void {
    this.#settledAt = realTimers.now();
    this.#backoff = new Backoff();
    this.#flushGaveUp = this.#exitGaveUp = false;
    if (receipt instanceof DeliveryError) {
      this.#counts.lost += this.#batches.remove(
        receipt.remedy === 'drop-all' ? this.#batches.waiting : [batch],
      );
      for (const flush of this.#flushes) flush.refusal = receipt;
      return;
    }
    const rejected = Math.min(receipt.rejected, batch.count);
    this.#counts.rejected += rejected;
    this.#counts.delivered += this.#batches.remove([batch]) - rejected;
    this.#roundTripsMs = [this.#settledAt - startedAt, this.#roundTripsMs[0]!];
  }

  #retryLater(batch: Batch, error: DeliveryError, result: Answer | Fault, startedAt: number): void {
    const { maxBackoffMs, overtakenAfter = 1 } = this.#rules;
    // Attempts that were on their way together fail together, and count once.
    if (startedAt >= this.#backoff.failedAt) this.#backoff.fail(maxBackoffMs);
    this.#wasReached = result.status !== undefined || result.hadLeft === true;
    if (this.#wasReached && (batch.backoff.failures > 0 || this.#backoff.failures >= overtakenAfter)) {
      batch.backoff.fail(maxBackoffMs);
    }
    const retryAt = realTimers.now() + Math.min(error.retryAfterMs ?? 0, MAX_RETRY_AFTER_MS);
    this.#notBefore = Math.max(this.#notBefore, retryAt);
  }
}
