import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { realTimers } from '../base/real-timers';
import { Backoff } from './backoff';

/** Past this backlog batches are compressed, which makes room for about ten times as many. */
const PACK_FROM_BYTES = 1024 * 1024;

export interface Encoded {
  readonly body: Uint8Array;
  readonly count: number;
}

export interface Batch extends Encoded {
  readonly serial: number;
  readonly packed: boolean;
  readonly addedAt: number;
  /** Counts only the failures that may be due to this very batch. */
  readonly backoff: Backoff;
  attempt?: { hasLeft(): boolean };
  /** A flush has waited for it in vain. */
  overdue?: boolean;
}

export interface Bounds {
  readonly maxItems?: number;
  readonly maxBytes?: number;
  readonly maxAgeMs?: number;
}

export const unpacked = ({ body, packed, count }: Batch): Encoded => ({
  body: packed ? inflateRawSync(body) : body,
  count,
});

/** What an outbox holds: oldest first, those on their way included. */
export class Batches {
  all: Batch[] = [];
  items = 0;
  lastSerial = 0;
  #bytes = 0;

  get waiting(): Batch[] {
    return this.all.filter(({ attempt }) => !attempt);
  }

  add({ body, count }: Encoded, serial = ++this.lastSerial): void {
    const packed = this.#bytes > PACK_FROM_BYTES;
    // Copied, because either may be a view of a larger buffer.
    body = new Uint8Array(packed ? deflateRawSync(body, { level: 1 }) : body);
    this.all.push({ serial, body, packed, count, addedAt: realTimers.now(), backoff: new Backoff() });
    this.#bytes += body.length;
    this.items += count;
  }

  /** Returns the number of their items. The results of their attempts no longer count. */
  remove(batches: readonly Batch[]): number {
    const gone = new Set(batches);
    const count = batches.reduce((sum, batch) => sum + batch.count, 0);
    this.#bytes -= batches.reduce((sum, { body }) => sum + body.length, 0);
    for (const batch of batches) batch.attempt = undefined;
    this.items -= count;
    this.all = this.all.filter((batch) => !gone.has(batch));
    return count;
  }

  /** Makes one of the last two, if both are waiting. A flush that waits for the earlier one waits for that. */
  mergeLast(merge: (earlier: Encoded, later: Encoded) => Encoded | undefined): void {
    const [earlier, later] = this.all.slice(-2);
    if (!earlier || !later || earlier.attempt || later.attempt) return;
    const merged = merge(unpacked(earlier), unpacked(later));
    if (!merged) return;
    this.remove([earlier, later]);
    this.add(merged, earlier.serial);
  }

  /** The oldest ones that are waiting, as far as the bounds are passed. */
  excess({ maxItems = Infinity, maxBytes = Infinity, maxAgeMs = Infinity }: Bounds): Batch[] {
    const tooOld = realTimers.now() - maxAgeMs;
    const excess: Batch[] = [];
    let [items, bytes] = [this.items, this.#bytes];
    for (const batch of this.all) {
      if (bytes <= maxBytes && items <= maxItems && batch.addedAt > tooOld) break;
      items -= batch.count;
      if (batch.attempt) continue;
      bytes -= batch.body.length;
      excess.push(batch);
    }
    return excess;
  }
}
