import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { noteStall } from './apidepth/stalls';
import { realTimers } from '../base/real-timers';
import type { Failure, Reply, Transport } from './transport';

const MAX_BYTES = 32 * 1024 * 1024;
/** Past this backlog batches are compressed, which makes room for about ten times as many. */
const PACK_FROM_BYTES = 1024 * 1024;
const MAX_AGE_MS = 10 * 60_000;
const MAX_OPEN_ATTEMPTS = 8;
const SHORTEST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 4000;
const MAX_RETRY_AFTER_MS = 30_000;
/** How long a flush waits while the backend takes nothing. */
const FLUSH_PATIENCE_MS = 4000;

interface Batch {
  readonly serial: number;
  readonly body: Uint8Array;
  readonly packed: boolean;
  readonly count: number;
  readonly addedAt: number;
  sending: boolean;
}

export interface OutboxRules {
  /** How many items may wait. */
  readonly maxItems?: number;
  /** Batches go one at a time, so that none overtakes another. */
  readonly inOrder?: boolean;
  /** A batch holds all that the earlier ones did, so only the latest is kept. */
  readonly cumulative?: boolean;
  /** Called after each attempt with its reply, and without one when items are dropped. */
  onChange(reply?: Reply): void;
}

/** Holds encoded batches until the backend takes them. Only a flush keeps the process alive. */
export class Outbox {
  readonly counts = { queued: 0, delivered: 0, rejected: 0, lost: 0 };
  /** The last failure, and since when no attempt has succeeded. */
  trouble: (Failure & { readonly since: number }) | undefined;
  readonly #transport: Transport;
  readonly #rules: OutboxRules;
  /** Oldest first, those on their way included. */
  readonly #batches = new Set<Batch>();
  readonly #flushes = new Set<() => void>();
  #serial = 0;
  #bytes = 0;
  #open = 0;
  #failures = 0;
  #settledAt = 0;
  #notBefore = 0;
  #flushGaveUp = false;
  #retry: NodeJS.Timeout | undefined;

  constructor(transport: Transport, rules: OutboxRules) {
    this.#transport = transport;
    this.#rules = rules;
  }

  /** The longest that a flush waits for an attempt. */
  get patienceMs(): number {
    return Math.max(FLUSH_PATIENCE_MS, this.#transport.timeoutMs ?? 0);
  }

  add(encoded: Uint8Array, count: number): void {
    const replaced = this.#rules.cumulative ? [...this.#batches].filter(({ sending }) => !sending) : [];
    for (const batch of replaced) this.#remove(batch);
    const packed = this.#bytes > PACK_FROM_BYTES;
    // Copied, because either may be a view of a larger buffer.
    const body = new Uint8Array(packed ? deflateRawSync(encoded, { level: 1 }) : encoded);
    this.#batches.add({
      // A flush that waits for a batch waits for the one that replaces it.
      serial: replaced[0]?.serial ?? ++this.#serial,
      body,
      packed,
      count,
      addedAt: realTimers.now(),
      sending: false,
    });
    this.#bytes += body.length;
    this.counts.queued += count;
    this.#sendWhatMay();
    this.#dropExcess();
  }

  /** Counts items that could not be added. */
  lose(count: number): void {
    this.counts.lost += count;
    this.#rules.onChange();
  }

  /** Resolves with true when all that was added so far has left, or false if the backend takes nothing for too long. */
  async flush(): Promise<boolean> {
    const last = this.#serial;
    const startedAt = realTimers.now();
    // Once a flush has waited in vain, the next ones make a single attempt: a function's every call has one.
    const lastFailure = this.#flushGaveUp ? this.#failures : Infinity;
    let hurriedAt = -Infinity;
    while ((this.#batches.values().next().value?.serial ?? Infinity) <= last) {
      const now = realTimers.now();
      const waitedMs = now - Math.max(startedAt, this.#settledAt);
      if (
        this.#failures > lastFailure ||
        waitedMs >= (this.#open > 0 ? this.patienceMs : FLUSH_PATIENCE_MS)
      ) {
        this.#flushGaveUp = true;
        return false;
      }
      if (this.#retry && now >= this.#notBefore && now - hurriedAt >= 2 * SHORTEST_RETRY_MS) {
        hurriedAt = now;
        this.#retryNow();
      }
      await this.#nextReplyOr(SHORTEST_RETRY_MS / 2);
    }
    return true;
  }

  /** Ends the attempts that could hold up an exit. Their batches stay. */
  hangUp(): void {
    this.#transport.hangUp();
  }

  /** What is still waiting is lost. */
  close(): void {
    const { queued } = this.counts;
    for (const batch of this.#batches) this.#remove(batch);
    realTimers.clearTimeout(this.#retry);
    this.hangUp();
    if (queued > 0) this.lose(queued);
  }

  #nextReplyOr(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        realTimers.clearTimeout(timer);
        this.#flushes.delete(wake);
        resolve();
      };
      const timer = realTimers.setTimeout(wake, ms);
      this.#flushes.add(wake);
    });
  }

  #remove(batch: Batch): void {
    this.#batches.delete(batch);
    this.#bytes -= batch.body.length;
    this.counts.queued -= batch.count;
  }

  #dropExcess(): void {
    const { maxItems = Infinity } = this.#rules;
    const tooOld = realTimers.now() - MAX_AGE_MS;
    let waiting = this.counts.queued;
    let dropped = 0;
    for (const batch of this.#batches) {
      if (this.#bytes <= MAX_BYTES && waiting <= maxItems && batch.addedAt > tooOld) break;
      waiting -= batch.count;
      if (batch.sending) continue;
      this.#remove(batch);
      dropped += batch.count;
    }
    if (dropped > 0) this.lose(dropped);
  }

  #sendWhatMay(): void {
    const limit = this.#rules.inOrder || this.#failures > 0 ? 1 : MAX_OPEN_ATTEMPTS;
    for (const batch of this.#batches) {
      if (this.#retry || this.#open >= limit) return;
      if (!batch.sending) void this.#send(batch);
    }
  }

  async #send(batch: Batch): Promise<void> {
    const startedAt = realTimers.now();
    batch.sending = true;
    this.#open++;
    const body = batch.packed ? inflateRawSync(batch.body) : batch.body;
    const reply = await this.#transport.send(body).catch((cause: Error): Reply => ({ cause, retry: false }));
    batch.sending = false;
    this.#open--;
    if (!this.#batches.has(batch)) return;

    if ('cause' in reply) this.trouble = { ...reply, since: this.trouble?.since ?? startedAt };
    else this.trouble = undefined;
    if ('cause' in reply && reply.retry) this.#retryLater(reply, realTimers.now() - startedAt);
    else this.#settle(batch, reply);
    this.#rules.onChange(reply);
    this.#dropExcess();
    this.#sendWhatMay();
    for (const wake of this.#flushes) wake();
  }

  #settle(batch: Batch, reply: Reply): void {
    this.#remove(batch);
    this.#settledAt = realTimers.now();
    this.#failures = 0;
    this.#flushGaveUp = false;
    const rejected = 'cause' in reply ? batch.count : Math.min(reply.rejected, batch.count);
    this.counts['cause' in reply ? 'lost' : 'rejected'] += rejected;
    this.counts.delivered += batch.count - rejected;
  }

  #retryLater({ retryAfterMs = 0 }: Failure, tookMs: number): void {
    noteStall(tookMs);
    if (this.#retry) return;
    const now = realTimers.now();
    const wasSlow = tookMs > LONGEST_RETRY_MS / 4;
    const stepMs = wasSlow
      ? LONGEST_RETRY_MS
      : Math.min(LONGEST_RETRY_MS, SHORTEST_RETRY_MS * 2 ** this.#failures);
    this.#failures++;
    this.#notBefore = now + Math.min(retryAfterMs, MAX_RETRY_AFTER_MS);
    // All outboxes retry at the same instants. Taking turns at a dead host, they would hold the process for ever.
    const retryAt = Math.ceil((this.#notBefore + SHORTEST_RETRY_MS / 2) / stepMs) * stepMs;
    this.#retry = realTimers.setTimeout(() => this.#retryNow(), retryAt - now).unref();
  }

  #retryNow(): void {
    realTimers.clearTimeout(this.#retry);
    this.#retry = undefined;
    this.#sendWhatMay();
  }
}
