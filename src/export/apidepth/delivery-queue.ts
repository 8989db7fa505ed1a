import { realTimers } from '../../base/real-timers';
import type { Settings } from '../../config/options';
import { warnOnce } from '../../base/warn';
import { Collector, type DeliveryError } from './collector';
import { isProblemTold } from './collector-address';
import { type ApidepthEvent, type FinishedSpan, toEvent } from './events';
import { RetrySchedule } from './retry-schedule';
import type { ApidepthStats } from './stats';

const BATCH_SIZE = 100;
// One connection carries 2,500 events a second at a round trip of 40 ms. A slower path gets more.
const ROUND_TRIP_MS_PER_CONNECTION = 40;
const MAX_CONNECTIONS = 8;
const FAILURES_BEFORE_WARNING = 3;

interface Batch {
  /** The number of events accepted before this batch's first. */
  readonly position: number;
  readonly events: ApidepthEvent[];
  state: 'filling' | 'sending' | 'failed';
}

interface Waiter {
  readonly position: number;
  readonly patience: NodeJS.Timeout;
  readonly whileMoving: boolean;
  readonly release: () => void;
  refusal?: DeliveryError;
}

/** Holds events until the collector has taken them. Only a caller of `drain` keeps the process alive. */
export class DeliveryQueue {
  readonly #collector: Collector;
  readonly #settings: Settings;
  readonly #retries = new RetrySchedule(() => this.#pump());
  readonly #waiters = new Set<Waiter>();
  #batches: Batch[] = [];
  #flushTimer: NodeJS.Timeout | undefined;
  #accepted = 0;
  /** Batches that start below this position are sent without waiting to fill. */
  #dueBelow = 0;
  #size = 0;
  #inFlight = 0;
  #lastRoundTripMs = 0;
  #connections = 1;
  #closed = false;
  #consecutiveFailures = 0;
  #totalDropped = 0;
  #reportedDropped = 0;
  #lastFlushAt: number | null = null;

  constructor(settings: Settings) {
    this.#collector = new Collector(settings);
    this.#settings = settings;
  }

  stats(): ApidepthStats {
    return {
      queueSize: this.#size,
      consecutiveFailures: this.#consecutiveFailures,
      totalDropped: this.#totalDropped,
      lastFlushAt: this.#lastFlushAt,
    };
  }

  add(span: FinishedSpan): void {
    const { environment, maxQueueSize, flushInterval } = this.#settings;
    const event = toEvent(span, environment);
    if (!event) return;
    if (this.#closed || this.#size >= maxQueueSize) {
      this.#totalDropped++;
      if (this.#closed) return;
      return warnOnce(
        `The queue for Apidepth is full at ${maxQueueSize} events (maxQueueSize), so new ones are dropped; stats().totalDropped counts them.`,
      );
    }
    let batch = this.#batches.at(-1);
    if (batch?.state !== 'filling' || batch.events.length === BATCH_SIZE) {
      this.#batches.push((batch = { position: this.#accepted, events: [], state: 'filling' }));
    }
    batch.events.push(event);
    this.#accepted++;
    this.#size++;
    if (batch.events.length === BATCH_SIZE || this.#size === maxQueueSize) {
      this.#dueBelow = this.#accepted;
      // The caller is in the middle of the application's own work.
      realTimers.setImmediate(() => this.#pump());
    } else this.#flushTimer ??= realTimers.setTimeout(() => this.#sendAll(), flushInterval * 1000).unref();
  }

  /**
   * Sends what is queued now, and resolves when that is gone or after `patienceMs`, which with `whileMoving`
   * starts anew at each delivery. Resolves with the collector's refusal, if events were dropped for one.
   */
  drain(patienceMs: number, { whileMoving }: { whileMoving: boolean }): Promise<DeliveryError | undefined> {
    if (this.#size === 0) return Promise.resolve(undefined);
    return new Promise((resolve) => {
      const release = (): void => {
        realTimers.clearTimeout(patience);
        this.#waiters.delete(waiter);
        resolve(waiter.refusal);
      };
      const patience = realTimers.setTimeout(release, patienceMs);
      const waiter: Waiter = { position: this.#accepted, patience, whileMoving, release };
      this.#waiters.add(waiter);
      this.#sendAll();
    });
  }

  /** Cuts the backoff short for the next `ms`, because someone is waiting. */
  hurry(ms: number): void {
    this.#retries.hurry(ms);
  }

  /** Counts what is left as dropped. */
  close(): void {
    this.#closed = true;
    realTimers.clearTimeout(this.#flushTimer);
    this.#retries.cancel();
    this.#collector.close();
    const lost = this.#remove(this.#batches);
    this.#totalDropped += lost;
    this.#releaseWaiters();
    if (lost === 0) return;
    const message = `${lost} ${lost === 1 ? 'event' : 'events'} had not reached Apidepth at shutdown.`;
    warnOnce(message);
    this.#report(new Error(message));
  }

  #sendAll(): void {
    realTimers.clearTimeout(this.#flushTimer);
    this.#flushTimer = undefined;
    this.#dueBelow = this.#accepted;
    this.#pump();
  }

  #pump(): void {
    if (this.#retries.waiting) return;
    const connections = this.#consecutiveFailures > 0 ? 1 : this.#connections;
    for (const batch of this.#batches) {
      if (this.#inFlight >= connections || batch.position >= this.#dueBelow) return;
      if (batch.state !== 'sending') void this.#send(batch);
    }
  }

  async #send(batch: Batch): Promise<void> {
    batch.state = 'sending';
    this.#inFlight++;
    const startedAt = realTimers.now();
    const error = await this.#collector.send(batch.events);
    this.#inFlight--;
    if (this.#closed) return;
    if (error) this.#onFailure(batch, error);
    else this.#onDelivery(batch, realTimers.now() - startedAt);
    this.#releaseWaiters();
    this.#pump();
  }

  #onDelivery(batch: Batch, roundTripMs: number): void {
    this.#remove([batch]);
    this.#consecutiveFailures = 0;
    this.#lastFlushAt = Date.now();
    this.#retries.succeeded();
    // The lesser of two, so that a handshake or one pause opens no connection.
    const typicalMs = Math.min(roundTripMs, this.#lastRoundTripMs);
    this.#connections = Math.min(MAX_CONNECTIONS, 1 + Math.floor(typicalMs / ROUND_TRIP_MS_PER_CONNECTION));
    this.#lastRoundTripMs = roundTripMs;
    for (const { patience, whileMoving } of this.#waiters) if (whileMoving) patience.refresh();
  }

  #onFailure(batch: Batch, error: DeliveryError): void {
    batch.state = 'failed';
    this.#consecutiveFailures++;
    if (error.remedy === 'retry') {
      this.#retries.failed(error.retryAfterMs);
      if (this.#consecutiveFailures === FAILURES_BEFORE_WARNING) {
        warnOnce(`${error.message} Events are kept and sent again.`);
      }
    } else {
      const all = error.remedy === 'drop-all';
      const doomed = all ? this.#batches.filter(({ state }) => state !== 'sending') : [batch];
      this.#totalDropped += this.#remove(doomed);
      for (const waiter of this.#waiters) waiter.refusal = error;
      if (!isProblemTold(this.#settings)) warnOnce(error.message);
    }
    this.#report(error);
  }

  #remove(batches: readonly Batch[]): number {
    const gone = new Set(batches);
    const count = batches.reduce((sum, { events }) => sum + events.length, 0);
    this.#batches = this.#batches.filter((batch) => !gone.has(batch));
    this.#size -= count;
    return count;
  }

  #releaseWaiters(): void {
    const oldest = this.#batches[0]?.position ?? Infinity;
    for (const waiter of this.#waiters) if (waiter.position <= oldest) waiter.release();
  }

  #report(error: Error): void {
    const details = {
      droppedEvents: this.#totalDropped - this.#reportedDropped,
      consecutiveFailures: this.#consecutiveFailures,
      totalDropped: this.#totalDropped,
    };
    this.#reportedDropped = this.#totalDropped;
    // A promise contains both a throw and the rejection of an async callback.
    new Promise((resolve) => resolve(this.#settings.onFlushError?.(error, details))).catch(() =>
      warnOnce('onFlushError threw an error, which was ignored.'),
    );
  }
}
