import {
  context,
  type ContextManager,
  type MeterProvider,
  metrics,
  propagation,
  type TextMapPropagator,
  trace,
  type Tracer,
  type TracerProvider,
} from '@opentelemetry/api';
import type { Stop } from '../../base/hooks';
import { applicationTracerProvider, isRegistered, standIn } from '../api-globals';
import { exceptToVendors, isVendorScope, SILENT_TRACER } from './vendor-tracers';

export interface OwnTracing {
  readonly provider: TracerProvider;
  /** Already enabled. */
  readonly contextManager: ContextManager;
  readonly propagator: TextMapPropagator;
}

/** An SDK hands tracers to its instrumentations before it registers, so ours have to follow it afterwards. */
function followingProvider(ours: TracerProvider): TracerProvider {
  return {
    getTracer(...identity) {
      let provider: TracerProvider | undefined;
      let cached = isVendorScope(identity[0]) ? SILENT_TRACER : ours.getTracer(...identity);
      const tracer = (): Tracer => {
        const current = applicationTracerProvider();
        if (current && provider !== current) cached = (provider = current).getTracer(...identity);
        return cached;
      };
      return {
        startSpan: (...args) => tracer().startSpan(...args),
        startActiveSpan: (...args: unknown[]) =>
          tracer().startActiveSpan(...(args as Parameters<Tracer['startActiveSpan']>)),
      } as Tracer;
    },
  };
}

/** Lets an application without an SDK use ours through the API, for spans and metrics of its own. */
export function standInForSdk(tracing: OwnTracing | undefined, meters: MeterProvider | undefined): Stop {
  if (!tracing && !meters) return () => {};
  return standIn(() => {
    if (meters) metrics.setGlobalMeterProvider(meters);
    if (!tracing) return;
    trace.setGlobalTracerProvider(followingProvider(tracing.provider));
    if (!isRegistered('context')) context.setGlobalContextManager(tracing.contextManager);
    if (!isRegistered('propagation')) propagation.setGlobalPropagator(exceptToVendors(tracing.propagator));
  });
}
