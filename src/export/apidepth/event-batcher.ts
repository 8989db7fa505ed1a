import { realTimers } from '../../base/real-timers';
import { warnOnce } from '../../base/warn';
import type { Settings } from '../../config/options';
import type { Encoded } from '../batches';
import { HttpSender } from '../http-sender';
import { Outbox, type Patience } from '../outbox';
import { DeliveryError, type Receipt, textOf } from '../receipt';
import type { Destination, Sender } from '../sender';
import { collectorAddress, isProblemTold } from './collector-address';
import { type ApidepthEvent, type FinishedSpan, toEvent } from './events';
import { encodeEvents, eventsDestination, receiptOf } from './protocol';
import type { ApidepthStats } from './stats';

const BATCH_SIZE = 100;
const FAILURES_BEFORE_WARNING = 3;

/** Stands in where the key may not be sent. */
const NO_SENDER: Sender = {
  send(_body, onResult) {
    realTimers.setImmediate(onResult, { code: undefined });
    return { hasLeft: () => false };
  },
  hangUp() {},
};

/** Turns spans into batches of events, and gives the outbox Apidepth's rules. */
export class EventBatcher {
  readonly outbox: Outbox;
  readonly destination: Destination | undefined;
  readonly #settings: Settings;
  readonly #events: ApidepthEvent[] = [];
  #timer: NodeJS.Timeout | undefined;
  #closed = false;
  #consecutiveFailures = 0;
  #reportedDropped = 0;
  #lastFlushAt: number | null = null;

  constructor(settings: Settings) {
    const address = collectorAddress(settings);
    this.#settings = settings;
    this.destination = 'problem' in address ? undefined : eventsDestination(address);
    this.outbox = new Outbox(this.destination ? new HttpSender(this.destination) : NO_SENDER, {
      maxBackoffMs: 15_000,
      // One connection carries 2,500 events a second at a round trip of 40 ms. A slower path gets more.
      maxOpen: (roundTripMs) => Math.min(8, 1 + Math.floor(roundTripMs / 40)),
      merge: (earlier, later) => this.#merge(earlier, later),
      judge: (result) =>
        'problem' in address
          ? new DeliveryError(`Nothing is sent to Apidepth. ${address.problem}`, 'drop-all')
          : receiptOf(result, address.eventsUrl),
      onChange: (receipt) => receipt && this.#onReceipt(receipt),
    });
  }

  stats(): ApidepthStats {
    const { queued, lost } = this.outbox.counts;
    return {
      queueSize: queued + this.#events.length,
      consecutiveFailures: this.#consecutiveFailures,
      totalDropped: lost,
      lastFlushAt: this.#lastFlushAt,
    };
  }

  add(span: FinishedSpan): void {
    const { environment, maxQueueSize, flushInterval } = this.#settings;
    const event = toEvent(span, environment);
    if (!event) return;
    const room = maxQueueSize - this.outbox.counts.queued - this.#events.length;
    if (this.#closed || room <= 0) {
      this.outbox.lose(1);
      if (this.#closed) return;
      return warnOnce(
        `The queue for Apidepth is full at ${maxQueueSize} events (maxQueueSize), so new ones are dropped; stats().totalDropped counts them.`,
      );
    }
    if (this.#events.push(event) === BATCH_SIZE || room === 1) this.handOver();
    else this.#timer ??= realTimers.setTimeout(() => this.handOver(), flushInterval * 1000).unref();
  }

  /** Puts the events that wait for their batch to fill into the outbox. */
  handOver(): void {
    realTimers.clearTimeout(this.#timer);
    this.#timer = undefined;
    const events = this.#events.splice(0);
    if (events.length > 0) this.outbox.add(encodeEvents(events, this.#settings.extraVendors), events.length);
  }

  flush(patience?: Patience): Promise<DeliveryError | undefined> {
    this.handOver();
    return this.outbox.flush(patience);
  }

  /** Counts what is left as dropped. */
  close(): void {
    this.#closed = true;
    this.handOver();
    const lost = this.outbox.close();
    if (lost === 0) return;
    const message = `${lost} ${lost === 1 ? 'event' : 'events'} had not reached Apidepth at shutdown.`;
    warnOnce(message);
    this.#report(new Error(message));
  }

  /** Or else an outage would leave a request for each flush. */
  #merge(...parts: Encoded[]): Encoded | undefined {
    const count = parts.reduce((sum, part) => sum + part.count, 0);
    if (count > BATCH_SIZE) return undefined;
    const events = parts.flatMap(({ body }): ApidepthEvent[] => JSON.parse(textOf(body)).batch);
    return { body: encodeEvents(events, this.#settings.extraVendors), count };
  }

  #onReceipt(receipt: Receipt): void {
    if (!(receipt instanceof DeliveryError)) {
      this.#consecutiveFailures = 0;
      this.#lastFlushAt = Date.now();
      return;
    }
    this.#consecutiveFailures++;
    if (receipt.remedy === 'drop-all') this.outbox.lose(this.#events.splice(0).length);
    if (receipt.remedy !== 'retry') {
      if (!isProblemTold(this.#settings)) warnOnce(receipt.message);
    } else if (this.#consecutiveFailures === FAILURES_BEFORE_WARNING) {
      warnOnce(`${receipt.message} Events are kept and sent again.`);
    }
    this.#report(receipt);
  }

  #report(error: Error): void {
    const { consecutiveFailures, totalDropped } = this.stats();
    const details = {
      droppedEvents: totalDropped - this.#reportedDropped,
      consecutiveFailures,
      totalDropped,
    };
    this.#reportedDropped = totalDropped;
    // A promise contains both a throw and the rejection of an async callback.
    new Promise((resolve) => resolve(this.#settings.onFlushError?.(error, details))).catch(() =>
      warnOnce('onFlushError threw an error, which was ignored.'),
    );
  }
}
