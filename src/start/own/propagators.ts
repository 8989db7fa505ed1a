import type { TextMapPropagator } from '@opentelemetry/api';
import { CompositePropagator, W3CBaggagePropagator, W3CTraceContextPropagator } from '@opentelemetry/core';
import { chosen } from '../../config/destinations';

const rarer = (): typeof import('./rarer-propagators') => require('./rarer-propagators');

const PROPAGATORS: Readonly<Record<string, () => TextMapPropagator>> = {
  tracecontext: () => new W3CTraceContextPropagator(),
  baggage: () => new W3CBaggagePropagator(),
  b3: () => rarer().b3(),
  b3multi: () => rarer().b3multi(),
  jaeger: () => rarer().jaeger(),
};

export function configuredPropagator(): TextMapPropagator {
  const names = chosen('OTEL_PROPAGATORS', Object.keys(PROPAGATORS), 'tracecontext,baggage');
  return new CompositePropagator({ propagators: names.map((name) => PROPAGATORS[name]!()) });
}
