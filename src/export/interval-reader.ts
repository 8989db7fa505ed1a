import { isDeepStrictEqual } from 'node:util';
import { diag } from '@opentelemetry/api';
import {
  AggregationTemporality,
  DataPointType,
  type MetricData,
  MetricReader,
  type MetricReaderOptions,
  type ResourceMetrics,
} from '@opentelemetry/sdk-metrics';
import { realTimers } from '../base/real-timers';
import { reportFault } from '../base/contain';
import { positiveNumber } from '../config/destinations';
import { collectNow } from './collect-now';

/** These change by themselves. */
const NEVER_NEWS = /^(?:apidepth\.ratelimit\.reset$|otel\.sdk\.)/;

const metricsOf = (all?: ResourceMetrics): MetricData[] =>
  all?.scopeMetrics.flatMap(({ metrics }) => metrics) ?? [];
const valuesOf = ({ descriptor, dataPoints }: MetricData): unknown => [
  descriptor.name,
  dataPoints.map(({ attributes, value }) => [attributes, value]),
];

function isNews(metric: MetricData, exported: readonly MetricData[]): boolean {
  const { descriptor, dataPoints, aggregationTemporality, dataPointType } = metric;
  if (dataPoints.length === 0 || NEVER_NEWS.test(descriptor.name)) return false;
  if (aggregationTemporality === AggregationTemporality.DELTA && dataPointType !== DataPointType.GAUGE)
    return true;
  const values = valuesOf(metric);
  return !exported.some((earlier) => isDeepStrictEqual(valuesOf(earlier), values));
}

/** Stands for the SDK's periodic reader, whose timers an application's fake ones would count and run. */
export class IntervalReader extends MetricReader {
  readonly #export: (metrics: ResourceMetrics, points: number) => void;
  /** Collected, and waiting for the machine's id. An exit must still find them. */
  readonly #held = new Set<ResourceMetrics>();
  #exported: ResourceMetrics | undefined;
  readonly #interval = realTimers
    .setInterval(() => void this.onForceFlush(), positiveNumber('OTEL_METRIC_EXPORT_INTERVAL') ?? 60_000)
    .unref();

  constructor(
    exportMetrics: (metrics: ResourceMetrics, points: number) => void,
    options?: MetricReaderOptions,
  ) {
    super({ ...options, otelComponentType: 'periodic_metric_reader' });
    this.#export = exportMetrics;
  }

  /** For an exit. It exports only if something has been measured since the last time. */
  exportNow(): void {
    for (const held of this.#held) this.#exportPoints(held);
    const collected = collectNow(this);
    const exported = metricsOf(this.#exported);
    if (metricsOf(collected).some((metric) => isNews(metric, exported))) this.#exportPoints(collected);
  }

  protected async onForceFlush(): Promise<void> {
    try {
      const { resourceMetrics, errors } = await this.collect({
        timeoutMillis: positiveNumber('OTEL_METRIC_EXPORT_TIMEOUT') ?? 30_000,
      });
      if (errors.length > 0) diag.error('Collecting metrics failed', ...errors);
      this.#held.add(resourceMetrics);
      await resourceMetrics.resource.waitForAsyncAttributes?.();
      if (this.#held.has(resourceMetrics)) this.#exportPoints(resourceMetrics);
    } catch (error) {
      reportFault('Collecting metrics', error);
    }
  }

  protected onShutdown(): Promise<void> {
    realTimers.clearTimeout(this.#interval);
    return this.onForceFlush();
  }

  #exportPoints(collected: ResourceMetrics): void {
    const points = metricsOf(collected).reduce((sum, { dataPoints }) => sum + dataPoints.length, 0);
    this.#held.delete(collected);
    this.#exported = collected;
    if (points > 0) this.#export(collected, points);
  }
}
