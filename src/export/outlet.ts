import { realTimers } from '../base/real-timers';
import { reportFault } from '../base/contain';
import { warnOnce } from '../base/warn';
import type { Signal } from '../config/destinations';
import { Outbox, type OutboxRules } from './outbox';
import type { Exporter, Reply } from './transport';

const OUTAGE_WORTH_A_LINE_MS = 10_000;
const ADVICE = '"apidepth-otel test" says what to fix.';

/** One exporter with its outbox, which says on stderr what does not arrive. */
export class Outlet<Items> {
  readonly outbox: Outbox;
  /** If set, it is given the replies, and nothing is said of them. */
  onReply: ((reply: Reply) => void) | undefined;
  readonly #exporter: Exporter<Items>;
  #lossesTold = 0;
  #outageTold = false;

  constructor(
    readonly signal: Signal,
    readonly name: string,
    exporter: Exporter<Items>,
    rules: Omit<OutboxRules, 'onChange'>,
  ) {
    this.#exporter = exporter;
    this.outbox = new Outbox(exporter, { ...rules, onChange: (reply) => this.#onChange(reply) });
  }

  export(items: Items, count: number): void {
    try {
      this.outbox.add(this.#exporter.encode(items), count);
    } catch (error) {
      reportFault(`Encoding ${this.signal}`, error);
      this.outbox.lose(count);
    }
  }

  /** What has not arrived, as part of a sentence. `unbatched` items have not reached the outbox. */
  describeUnsent(unbatched = 0): string | undefined {
    const count = this.outbox.counts.queued + unbatched;
    return count > 0 ? `${this.#amount(count)} had not reached ${this.#backend}${this.#cause}` : undefined;
  }

  /** Gives the totals, if they have grown since the last line. */
  tellLosses(): void {
    const { lost, rejected } = this.outbox.counts;
    if (lost + rejected === this.#lossesTold) return;
    this.#lossesTold = lost + rejected;
    const were = (count: number): string => `${this.#amount(count)} ${count === 1 ? 'was' : 'were'}`;
    const sentences = [
      rejected > 0 && `${were(rejected)} rejected by ${this.#backend}. Its log may say why.`,
      lost > 0 && `${were(lost)} lost on the way to ${this.#backend}${this.#cause}. ${ADVICE}`,
    ];
    warnOnce(sentences.filter(Boolean).join(' '));
  }

  get #backend(): string {
    return this.name === 'zipkin' ? 'Zipkin' : 'the OpenTelemetry backend';
  }

  /** Only the code: an error's text may quote the endpoint or the reply, either of which can hold a secret. */
  get #cause(): string {
    const code = this.outbox.trouble?.cause.code;
    if (code === undefined) return '';
    return typeof code === 'string' ? ` (${code})` : ` (${code >= 100 ? 'HTTP' : 'gRPC status'} ${code})`;
  }

  #amount(count: number): string {
    return `${count} ${this.signal === 'traces' ? 'span' : 'metric point'}${count === 1 ? '' : 's'}`;
  }

  #onChange(reply: Reply | undefined): void {
    if (this.onReply) return reply && this.onReply(reply);
    const { counts, trouble } = this.outbox;
    // A line at the first loss and at each tenfold, so that a lasting fault neither floods the log nor fades.
    if (counts.lost + counts.rejected >= 10 * this.#lossesTold) this.tellLosses();
    if (!trouble) this.#outageTold = false;
    else if (
      trouble.retry &&
      !this.#outageTold &&
      realTimers.now() - trouble.since > OUTAGE_WORTH_A_LINE_MS
    ) {
      this.#outageTold = true;
      const waiting = `Kept for a retry: ${this.#amount(counts.queued)}.`;
      warnOnce(`No ${this.signal} reach ${this.#backend}${this.#cause}. ${waiting} ${ADVICE}`);
    }
  }
}
