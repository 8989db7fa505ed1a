// All that a recorder needs of OpenTelemetry. One that only watches never loads this file, or the API.
import type { Meter, Tracer } from '@opentelemetry/api';
import type { Settings } from '../config/options';
import { CallMetrics } from '../metrics/call-metrics';
import type { CallStart } from '../facts/describe-call';
import { sentryClient } from '../spans/tracers/sentry';
import { activeContext } from '../spans/shared-api';
import { skipStockSpan } from '../spans/stock-spans';
import type { TracedCall } from '../spans/traced-call';
import { noteInstrumentation } from './manual-telemetry';
import { preloadWhenIdle } from './preload';

export interface Telemetry {
  readonly tracer: Tracer;
  readonly metrics: CallMetrics;
  trace(start: CallStart, settings: Settings): TracedCall;
  /** For a request that nobody records. */
  skipRequest(): void;
}

let spans: typeof import('../spans/traced-call') | undefined;

export function startTelemetry(tracer: Tracer, meter: Meter, metrics = new CallMetrics()): Telemetry {
  noteInstrumentation(true);
  if (sentryClient())
    (require('../spans/tracers/sentry-spans') as typeof import('../spans/tracers/sentry-spans')).watchSentry();
  metrics.start(meter);
  preloadWhenIdle();
  return {
    tracer,
    metrics,
    trace(start, settings) {
      spans ??= require('../spans/traced-call') as typeof import('../spans/traced-call');
      return new spans.TracedCall(start, activeContext(), tracer, settings);
    },
    skipRequest: skipStockSpan,
  };
}
