import { realTimers } from '../base/real-timers';
import { reportFault } from '../base/contain';
import { warnOnce } from '../base/warn';
import type { Signal } from '../config/destinations';
import { FLUSH_PATIENCE_MS, Outbox, type OutboxRules } from './outbox';
import type { Receipt } from './receipt';
import type { Destination, Sender } from './sender';

const OUTAGE_WORTH_A_LINE_MS = 10_000;
const ADVICE = '"apidepth-otel test" says what to fix.';

const RULES = {
  maxBytes: 32 * 1024 * 1024,
  maxAgeMs: 10 * 60_000,
  maxBackoffMs: 4000,
  shortensFlushes: true,
  maxOpen: () => 8,
};

export interface Protocol<Items> extends Pick<OutboxRules, 'judge'> {
  readonly destination: Destination;
  readonly sender: Sender;
  /** The time that a variable allows an attempt. */
  readonly allowedMs: number | undefined;
  encode(items: Items): Uint8Array;
}

/** Exports one signal to OTLP or Zipkin, and says on stderr what does not arrive. */
export class Exporter<Items> {
  readonly outbox: Outbox;
  /** The longest that a flush waits for an attempt. */
  readonly patienceMs: number;
  /** If set, it is given the receipts, and nothing is said of them. */
  onReceipt: ((receipt: Receipt) => void) | undefined;
  #lossesTold = 0;
  #outageTold = false;

  constructor(
    readonly signal: Signal,
    readonly name: string,
    readonly protocol: Protocol<Items>,
    rules: Partial<OutboxRules>,
  ) {
    this.patienceMs = Math.max(FLUSH_PATIENCE_MS, protocol.allowedMs ?? 0);
    this.outbox = new Outbox(protocol.sender, {
      ...RULES,
      ...rules,
      judge: (result) => protocol.judge(result),
      onChange: (receipt) => this.#onChange(receipt),
    });
  }

  async flush(): Promise<void> {
    await this.outbox.flush({ attemptMs: this.patienceMs });
  }

  export(items: Items, count: number): void {
    try {
      this.outbox.add(this.protocol.encode(items), count);
    } catch (error) {
      reportFault(`Encoding ${this.signal}`, error);
      this.outbox.lose(count);
    }
  }

  /** What has not arrived, as part of a sentence. */
  describeUnsent(): string | undefined {
    const count = this.outbox.counts.queued;
    return count > 0 ? `${this.#amount(count)} had not reached ${this.#backend}${this.#cause}` : undefined;
  }

  /** Gives the totals, if they have grown since the last line. */
  tellLosses(): void {
    const { lost, rejected } = this.outbox.counts;
    if (lost + rejected === this.#lossesTold) return;
    this.#lossesTold = lost + rejected;
    const were = (count: number): string => `${this.#amount(count)} ${count === 1 ? 'was' : 'were'}`;
    const sentences = [
      rejected > 0 &&
        `${were(rejected)} rejected by ${this.#backend}. Set OTEL_LOG_LEVEL=debug to see its reason.`,
      lost > 0 && `${were(lost)} lost on the way to ${this.#backend}${this.#cause}. ${ADVICE}`,
    ];
    warnOnce(sentences.filter(Boolean).join(' '));
  }

  get #backend(): string {
    return this.name === 'zipkin' ? 'Zipkin' : 'the OpenTelemetry backend';
  }

  get #cause(): string {
    return this.outbox.trouble ? ` (${this.outbox.trouble.error.message})` : '';
  }

  #amount(count: number): string {
    return `${count} ${this.signal === 'traces' ? 'span' : 'metric point'}${count === 1 ? '' : 's'}`;
  }

  #onChange(receipt: Receipt | undefined): void {
    if (this.onReceipt) return receipt && this.onReceipt(receipt);
    const { counts, trouble } = this.outbox;
    // A line at the first loss and at each tenfold, so that a lasting fault neither floods the log nor fades.
    if (counts.lost + counts.rejected >= 10 * this.#lossesTold) this.tellLosses();
    if (!trouble) this.#outageTold = false;
    else if (
      trouble.error.remedy === 'retry' &&
      !this.#outageTold &&
      realTimers.now() - trouble.since > OUTAGE_WORTH_A_LINE_MS
    ) {
      this.#outageTold = true;
      const waiting = `Kept for a retry: ${this.#amount(counts.queued)}.`;
      warnOnce(`No ${this.signal} reach ${this.#backend}${this.#cause}. ${waiting} ${ADVICE}`);
    }
  }
}
