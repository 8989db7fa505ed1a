// The SDK that we start for an application that has none, from SDK 2's parts, which the build joins in.
import {
  type Meter,
  type MeterProvider as AnyMeterProvider,
  diag,
  DiagConsoleLogger,
} from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { diagLogLevelFromString, getBooleanFromEnv } from '@opentelemetry/core';
import {
  DeltaTemporalitySelector,
  LowMemoryTemporalitySelector,
} from '@opentelemetry/exporter-metrics-otlp-http';
import type { Resource } from '@opentelemetry/resources';
import {
  type AggregationSelector,
  type AggregationTemporalitySelector,
  AggregationType,
  InstrumentType,
  ConsoleMetricExporter,
  MeterProvider,
  type MetricReader,
  type ResourceMetrics,
} from '@opentelemetry/sdk-metrics';
import {
  ConsoleSpanExporter,
  type ReadableSpan,
  SimpleSpanProcessor,
  type SpanProcessor,
} from '@opentelemetry/sdk-trace';
import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';
import { globalMeterProvider } from '../../spans/shared-api';
import { warnOnce } from '../../base/warn';
import {
  type Exporters,
  type Signal,
  choice,
  endpointProblem,
  positiveNumber,
  variable,
} from '../../config/destinations';
import type { OwnMetrics } from '../join/connect';
import type { OwnTracing } from '../join/stand-in';
import { Exporter } from '../../export/exporter';
import { IntervalReader } from '../../export/interval-reader';
import { metricProtocol, spanProtocol } from '../../export/otlp/protocols';
import type { OutboxRules } from '../../export/outbox';
import { configuredPropagator } from './propagators';
import { describeProcess } from './resource';
import { configuredSampler } from './sampler';
import { SpanBatcher } from '../../export/span-batcher';

type Reader = MetricReader & { exportNow(): void };

const TEMPORALITIES: Readonly<Record<string, AggregationTemporalitySelector | undefined>> = {
  cumulative: undefined,
  delta: DeltaTemporalitySelector,
  lowmemory: LowMemoryTemporalitySelector,
};

const HISTOGRAMS: Readonly<Record<string, AggregationSelector | undefined>> = {
  explicit_bucket_histogram: undefined,
  base2_exponential_bucket_histogram: (type) => ({
    type: type === InstrumentType.HISTOGRAM ? AggregationType.EXPONENTIAL_HISTOGRAM : AggregationType.DEFAULT,
  }),
};

/** Makes each exporter that can be made. One that cannot is named, and takes no other with it. */
function eachThatStarts<Part>(
  signal: Signal,
  names: readonly string[],
  start: (name: string) => Part,
): Part[] {
  return names.flatMap((name) => {
    const problem = endpointProblem(signal, name);
    try {
      if (!problem) return [start(name)];
      warnOnce(problem);
    } catch (error) {
      diag.error(`The ${name} exporter did not start`, error);
      warnOnce(`The ${name} exporter of ${signal} did not start. Set OTEL_LOG_LEVEL=error to see the error.`);
    }
    return [];
  });
}

export class OwnSdk {
  readonly #names: Exporters;
  readonly #resource: Resource;
  readonly #observesItself = getBooleanFromEnv('OTEL_NODE_EXPERIMENTAL_SDK_METRICS');
  readonly #batchers: SpanBatcher[] = [];
  #metricExporter: Exporter<ResourceMetrics> | undefined;
  #readers: Reader[] = [];
  #metricsStopped: Promise<unknown> | undefined;

  constructor(exporters: Exporters) {
    const level = variable('OTEL_LOG_LEVEL');
    if (level) diag.setLogger(new DiagConsoleLogger(), { logLevel: diagLogLevelFromString(level) });
    this.#names = exporters;
    this.#resource = describeProcess();
    // An exit cannot wait for the machine's id.
    void this.#resource.waitForAsyncAttributes?.();
  }

  get exporters(): (Exporter<ReadableSpan[]> | Exporter<ResourceMetrics>)[] {
    return [
      ...this.#batchers.map(({ exporter }) => exporter),
      ...(this.#metricExporter ? [this.#metricExporter] : []),
    ];
  }

  get batchers(): readonly SpanBatcher[] {
    return this.#batchers;
  }

  /** `first` come before the exporters' processors. The provider reads the limits' variables. */
  startTracing(first: readonly SpanProcessor[]): OwnTracing {
    const exporting = eachThatStarts('traces', this.#names.traces, (name) => this.#spanProcessor(name));
    const meterProvider: AnyMeterProvider = {
      getMeter: (...name) => globalMeterProvider().getMeter(...name),
    };
    const provider = new BasicTracerProvider({
      resource: this.#resource,
      sampler: configuredSampler(),
      spanProcessors: [...first, ...exporting],
      ...(this.#observesItself && { meterProvider }),
    });
    const contextManager = new AsyncLocalStorageContextManager().enable();
    return { provider, contextManager, propagator: configuredPropagator() };
  }

  startMetrics(): OwnMetrics {
    const readers = (this.#readers = eachThatStarts('metrics', this.#names.metrics, (name) =>
      this.#reader(name),
    ));
    const provider = new MeterProvider({
      resource: this.#resource,
      readers,
      sdkMetricsEnabled: this.#observesItself,
    });
    if (this.#observesItself) this.#observeBatchers(provider.getMeter('@opentelemetry/sdk-trace'));
    return { provider, stop: () => void this.#stopMetrics() };
  }

  async flush(): Promise<void> {
    const collected =
      this.#metricsStopped ?? Promise.allSettled(this.#readers.map((reader) => reader.forceFlush()));
    await Promise.all([
      ...this.#batchers.map((batcher) => batcher.forceFlush()),
      collected.then(() => this.#metricExporter?.flush()),
    ]);
  }

  /** For an exit: puts all that is left into the outboxes, at once. */
  handOver(): void {
    for (const batcher of this.#batchers) batcher.handOver();
    if (!this.#metricsStopped) for (const reader of this.#readers) reader.exportNow();
  }

  /** Reads the metrics before it first waits, so recording may stop as soon as this returns. */
  async shutdown(): Promise<void> {
    await Promise.all([
      ...this.#batchers.map((batcher) => batcher.shutdown()),
      this.#stopMetrics().then(() => this.#metricExporter?.flush()),
    ]);
    for (const exporter of this.exporters) {
      exporter.outbox.close();
      exporter.tellLosses();
    }
  }

  #stopMetrics(): Promise<unknown> {
    return (this.#metricsStopped ??= Promise.allSettled(this.#readers.map((reader) => reader.shutdown())));
  }

  #spanProcessor(name: string): SpanProcessor {
    if (name === 'console') return new SimpleSpanProcessor({ exporter: new ConsoleSpanExporter() });
    const maxItems = positiveNumber('OTEL_BSP_MAX_QUEUE_SIZE');
    const batcher = new SpanBatcher(new Exporter('traces', name, spanProtocol(name), { maxItems }));
    this.#batchers.push(batcher);
    return batcher;
  }

  #reader(name: string): Reader {
    if (name === 'prometheus') {
      const { ScrapeReader }: typeof import('../../export/prometheus/scrape-reader') = require('#prometheus');
      return new ScrapeReader(this.#resource);
    }
    if (name === 'console') {
      const exporter = new ConsoleMetricExporter();
      return new IntervalReader((metrics) => exporter.export(metrics, () => {}));
    }
    const preference = choice(
      'OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE',
      Object.keys(TEMPORALITIES),
    );
    const rules: Partial<OutboxRules> = {
      // Some backends drop a point that is older than one they have.
      maxOpen: () => 1,
      overtakenAfter: 5,
      // A cumulative batch holds all that the earlier ones did.
      merge: preference === 'cumulative' ? (_earlier, later) => later : undefined,
    };
    const exporter = (this.#metricExporter = new Exporter('metrics', name, metricProtocol(), rules));
    return new IntervalReader((metrics, points) => exporter.export(metrics, points), {
      aggregationTemporalitySelector: TEMPORALITIES[preference],
      aggregationSelector:
        HISTOGRAMS[
          choice('OTEL_EXPORTER_OTLP_METRICS_DEFAULT_HISTOGRAM_AGGREGATION', Object.keys(HISTOGRAMS))
        ],
    });
  }

  /** The metrics that the SDK's own batch processor gives of itself. */
  #observeBatchers(meter: Meter): void {
    const unit = '{span}';
    const processed = meter.createObservableCounter('otel.sdk.processor.span.processed', { unit });
    const size = meter.createObservableUpDownCounter('otel.sdk.processor.span.queue.size', { unit });
    meter.addBatchObservableCallback(
      (result) =>
        this.#batchers.forEach(({ exporter, unbatched }, index) => {
          const type = 'batching_span_processor';
          const component = { 'otel.component.type': type, 'otel.component.name': `${type}/${index}` };
          const { queued, delivered, rejected, lost } = exporter.outbox.counts;
          result.observe(size, queued + unbatched, component);
          result.observe(processed, delivered + rejected, component);
          if (lost > 0) result.observe(processed, lost, { ...component, 'error.type': '_OTHER' });
        }),
      [processed, size],
    );
  }
}
