import type { InboundRequest } from '../../facts/attribution';
import type { ObservedCall } from '../../facts/call-notes';
import { MAX_COMPARED_CALLS } from './call-patterns';

const MIN_SERIAL_READS = 3;

/** A stretch in which the request has at least one call open. */
interface Wait {
  readonly from: number;
  to: number;
  sumMs: number;
  /** `asked` is undefined for a call that is no read. */
  readonly calls: { readonly asked?: number; readonly vendor: string; readonly ms: number }[];
}

// A call whose body nobody reads is reported long after its end, and keeps its wait open until then.
const lengthOf = ({ from, to, sumMs }: Wait): number => Math.min(sumMs, to - from);

/** Not a redirect or a retry, which the next call has to follow, nor a call that takes as long as the vendor likes. */
function isPlainAnswer({ outcome, status = 200, resendCount, longPoll, streamed }: ObservedCall): boolean {
  const isFinal = (status < 300 && status !== 202) || status === 304;
  return outcome === 'success' && isFinal && !resendCount && !longPoll && !streamed;
}

function serialOf(waits: readonly Wait[]): InboundRequest['serial'] {
  if (waits.length < MIN_SERIAL_READS) return undefined;
  const calls = waits.flatMap((wait) => wait.calls);
  const slowest = calls.reduce((a, b) => (b.ms > a.ms ? b : a));
  const lengths = waits.map(lengthOf);
  const savableMs = lengths.reduce((sum, ms) => sum + ms) - Math.max(...lengths);
  return { count: calls.length, savableMs, vendor: slowest.vendor };
}

/** How one inbound request has waited for its calls to vendors. Times are those of `performance.now()`. */
export class Waits {
  readonly #compared: Wait[] = [];
  /** How often each thing was asked for. Pages, polls and retries ask for the same. */
  readonly #timesAsked = new Map<number, number>();
  #wait: Wait | undefined;
  #calls = 0;
  #openCalls = 0;
  #totalMs = 0;
  #answeredAt = Infinity;

  /** Returns what to call with the finished call and, if it was a read, a hash of the thing that it asked for. */
  begin(now: number): (call: ObservedCall | undefined, asked: number | undefined) => void {
    const isCompared = ++this.#calls <= MAX_COMPARED_CALLS;
    const wait = (this.#wait ??= { from: now, to: now, sumMs: 0, calls: [] });
    if (this.#openCalls++ === 0 && isCompared) this.#compared.push(wait);

    return (call, asked) => {
      const ms = Math.max(0, Math.min(call?.durationMs ?? 0, this.#answeredAt - now));
      wait.to = Math.max(wait.to, now + ms);
      wait.sumMs += ms;
      if (call && isCompared) {
        wait.calls.push({ asked: isPlainAnswer(call) ? asked : undefined, vendor: call.vendor, ms });
        if (asked !== undefined) this.#timesAsked.set(asked, (this.#timesAsked.get(asked) ?? 0) + 1);
      }
      if (--this.#openCalls > 0) return;
      this.#totalMs += lengthOf(wait);
      this.#wait = undefined;
    };
  }

  /** What is still open from now on keeps nobody waiting. */
  answered(now: number): void {
    this.#answeredAt = now;
  }

  summarize(): Pick<InboundRequest, 'waitMs' | 'serial'> {
    // Anything but a read ends a row, because what follows it may depend on it.
    const rows: Wait[][] = [[]];
    for (const wait of this.#compared) {
      const isRead = wait.calls.every(
        ({ asked }) => asked !== undefined && this.#timesAsked.get(asked) === 1,
      );
      if (isRead && wait.calls.length > 0) rows.at(-1)?.push(wait);
      else rows.push([]);
    }
    const [serial] = rows.flatMap((row) => serialOf(row) ?? []).sort((a, b) => b.savableMs - a.savableMs);
    return { waitMs: this.#totalMs, serial };
  }
}
