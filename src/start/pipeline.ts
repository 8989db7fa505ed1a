import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { TraceFlags } from '@opentelemetry/api';
import type { ApidepthExporter } from '../export/apidepth/exporter';
import type { FinishedSpan } from '../export/apidepth/events';
import type { Config } from '../config/config-file';
import { ApidepthSpanProcessor } from '../spans/span-processor';
import { reportFault } from '../base/contain';
import { FINISHED_CALLS, FINISHED_WEBHOOKS } from '../base/global-keys';
import { realTimers } from '../base/real-timers';
import { type Lane, deliverNow } from '../export/exit/last-delivery';
import { warnOnce } from '../base/warn';
import { configuredExporters, hasDestination } from '../config/destinations';
import type { ExitTarget } from './exit';
import { type Connection, connect } from './join/connect';
import type { OwnSdk } from './own/own-sdk';
import { type SdkStats, statsOf } from './stats';

const NEWS = [FINISHED_CALLS, FINISHED_WEBHOOKS];

/** Vendor calls on their way: into the application's SDK if it has one, else into ours, and to Apidepth. */
export class Pipeline implements ExitTarget {
  /** Whether anything has been recorded since the last flush began. */
  hasNews = false;
  readonly #processor: ApidepthSpanProcessor;
  readonly #apidepth: ApidepthExporter | undefined;
  readonly #connection: Connection;
  #own: OwnSdk | undefined;
  #exitWaitLeftMs: number;
  #listensForNews = false;
  readonly #onNews = (): void => void (this.hasNews = true);

  constructor({ options, settings }: Config) {
    this.#processor = new ApidepthSpanProcessor(options);
    this.#exitWaitLeftMs = settings.exitWaitMs;
    const exporters = configuredExporters();
    const own = (): OwnSdk => {
      const { OwnSdk }: typeof import('./own/own-sdk') = require('#own-sdk');
      return (this.#own ??= new OwnSdk(exporters));
    };
    // Feeds the exporter's own queue. A batch processor in between would add one that drops without a count.
    const feed = {
      onStart() {},
      onEnd: (span: FinishedSpan & { spanContext(): { traceFlags: number } }) => {
        this.hasNews = true;
        if (span.spanContext().traceFlags & TraceFlags.SAMPLED) this.#apidepth?.enqueue(span);
      },
      forceFlush: async () => this.#apidepth?.forceFlush(),
      shutdown: async () => {},
    };
    this.#connection = connect(options, settings, {
      startTracing: hasDestination(settings) ? () => own().startTracing([this.#processor, feed]) : undefined,
      startMetrics: exporters.metrics.length > 0 ? () => own().startMetrics() : undefined,
      feed: settings.apiKey === undefined ? undefined : feed,
    });
    if (settings.apiKey === undefined) return;
    const apidepth: typeof import('../export/apidepth/exporter') = require('#apidepth');
    this.#apidepth = new apidepth.ApidepthExporter(options);
  }

  get joined(): boolean {
    return this.#connection.joined;
  }

  get patienceMs(): number {
    return Math.max(0, ...this.#exporters.map(({ patienceMs }) => patienceMs));
  }

  /** Leaves the application's SDK alone: when that exports at an exit is the application's choice. */
  async flushOurs(): Promise<void> {
    // First, because it ends the calls whose body was never read.
    await this.#processor.forceFlush();
    this.hasNews = false;
    // A call outside the sample has no span, but counts in the metrics. Not sooner, as listening has a cost.
    if (!this.#listensForNews) for (const name of NEWS) subscribe(name, this.#onNews);
    this.#listensForNews = true;
    await Promise.allSettled([this.#own?.flush(), this.#apidepth?.forceFlush()]);
  }

  async flush(): Promise<void> {
    await Promise.all([this.flushOurs(), this.#connection.flush()]);
  }

  async shutdown(): Promise<void> {
    // All begin before recording stops: the unread calls end, and the gauges are read.
    const stopping = Promise.allSettled([
      this.#processor.shutdown(),
      this.#own?.shutdown(),
      this.#apidepth?.shutdown(),
      this.#connection.flush(),
    ]);
    this.#connection.stop();
    for (const name of NEWS) unsubscribe(name, this.#onNews);
    await stopping;
  }

  stats(): SdkStats {
    const spans = (this.#own?.batchers ?? []).map(({ exporter: { outbox }, unbatched }) => ({
      ...outbox.counts,
      queued: outbox.counts.queued + unbatched,
    }));
    return statsOf(this.#apidepth?.stats(), spans);
  }

  hangUp(): void {
    for (const { outbox } of this.#lanes) outbox.hangUp();
  }

  /** The process is about to end: sends what no flush has tried in vain, and says what is still left. */
  deliverLast(exitCode?: number): void {
    // A death by a signal comes after a flush.
    if (exitCode === undefined) this.hangUp();
    const obstacle = this.#deliverNow();
    for (const exporter of this.#exporters) exporter.tellLosses();
    const events = this.#apidepth?.stats().queueSize ?? 0;
    const unsent = [
      events > 0 && `${events} ${events === 1 ? 'event' : 'events'} had not reached Apidepth`,
      ...this.#exporters.map((exporter) => exporter.describeUnsent()),
    ].filter(Boolean);
    if (unsent.length === 0) return;
    const why = obstacle ? `, because ${obstacle}. Await startApidepth().flush() before process.exit()` : '';
    warnOnce(`At exit, ${unsent.join(', and ')}${why}.`);
  }

  #deliverNow(): string | undefined {
    const deadline = realTimers.now() + this.#exitWaitLeftMs;
    this.hasNews = false;
    try {
      this.#apidepth?.batcher.handOver();
      this.#own?.handOver();
      return deliverNow(this.#lanes, deadline);
    } catch (error) {
      reportFault('The delivery at exit', error);
      return undefined;
    } finally {
      this.#exitWaitLeftMs = deadline - realTimers.now();
    }
  }

  get #lanes(): Lane[] {
    const { outbox, destination } = this.#apidepth?.batcher ?? {};
    return [
      ...(outbox && destination ? [{ outbox, destination }] : []),
      ...this.#exporters.map((each) => ({ outbox: each.outbox, destination: each.protocol.destination })),
    ];
  }

  get #exporters(): OwnSdk['exporters'] {
    return this.#own?.exporters ?? [];
  }
}
