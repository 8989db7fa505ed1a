import { TraceFlags } from '@opentelemetry/api';
import { ApidepthExporter } from '../export/apidepth/exporter';
import type { FinishedSpan } from '../export/apidepth/events';
import type { Config } from '../config/config-file';
import { ApidepthSpanProcessor } from '../spans/span-processor';
import { warnOnce } from '../base/warn';
import { configuredExporters, hasDestination } from '../config/destinations';
import type { ExitTarget } from './exit';
import { type Connection, connect } from './join/connect';
import type { OwnSdk } from './own/own-sdk';
import { type SdkStats, statsOf } from './stats';

/** Vendor calls on their way: into the application's SDK if it has one, else into ours, and to Apidepth. */
export class Pipeline implements ExitTarget {
  hasNewSpans = false;
  readonly #processor: ApidepthSpanProcessor;
  readonly #apidepth: ApidepthExporter | undefined;
  readonly #connection: Connection;
  #own: OwnSdk | undefined;

  constructor({ options, settings }: Config) {
    this.#processor = new ApidepthSpanProcessor(options);
    const exporters = configuredExporters();
    const own = (): OwnSdk => {
      const { OwnSdk }: typeof import('./own/own-sdk') = require('#own-sdk');
      return (this.#own ??= new OwnSdk(exporters));
    };
    // Feeds the exporter's own queue. A batch processor in between would add one that drops without a count.
    const feed = {
      onStart() {},
      onEnd: (span: FinishedSpan & { spanContext(): { traceFlags: number } }) => {
        this.hasNewSpans = true;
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
    if (settings.apiKey !== undefined) this.#apidepth = new ApidepthExporter(options);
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
    this.hasNewSpans = false;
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
    this.#own?.hangUp();
    this.#apidepth?.batcher.outbox.hangUp();
  }

  reportUnsent(): void {
    for (const exporter of this.#exporters) exporter.tellLosses();
    const events = this.#apidepth?.stats().queueSize ?? 0;
    const unsent = [
      events > 0 && `${events} ${events === 1 ? 'event' : 'events'} had not reached Apidepth`,
      ...(this.#own?.describeUnsent(this.hasNewSpans) ?? []),
    ].filter(Boolean);
    if (unsent.length === 0) return;
    const advice = this.hasNewSpans ? ' Await startApidepth().flush() before process.exit().' : '';
    warnOnce(`At exit, ${unsent.join(', and ')}.${advice}`);
  }

  get #exporters(): OwnSdk['exporters'] {
    return this.#own?.exporters ?? [];
  }
}
