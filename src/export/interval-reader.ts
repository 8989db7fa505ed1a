import { diag } from '@opentelemetry/api';
import { MetricReader, type MetricReaderOptions, type ResourceMetrics } from '@opentelemetry/sdk-metrics';
import { realTimers } from '../base/real-timers';
import { reportFault } from '../base/contain';
import { positiveNumber } from '../config/destinations';

/** Stands for the SDK's periodic reader, whose timers an application's fake ones would count and run. */
export class IntervalReader extends MetricReader {
  readonly #export: (metrics: ResourceMetrics, points: number) => void;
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

  protected async onForceFlush(): Promise<void> {
    try {
      const { resourceMetrics, errors } = await this.collect({
        timeoutMillis: positiveNumber('OTEL_METRIC_EXPORT_TIMEOUT') ?? 30_000,
      });
      if (errors.length > 0) diag.error('Collecting metrics failed', ...errors);
      await resourceMetrics.resource.waitForAsyncAttributes?.();
      const metrics = resourceMetrics.scopeMetrics.flatMap((scope) => scope.metrics);
      const points = metrics.reduce((sum, { dataPoints }) => sum + dataPoints.length, 0);
      if (points > 0) this.#export(resourceMetrics, points);
    } catch (error) {
      reportFault('Collecting metrics', error);
    }
  }

  protected onShutdown(): Promise<void> {
    realTimers.clearTimeout(this.#interval);
    return this.onForceFlush();
  }
}
