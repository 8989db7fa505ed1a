// All copies of OpenTelemetry's API share one object on `globalThis`. A copy refuses to read what an older one
// has registered there, and ours may be newer than the application's. What we use is the same in every 1.x, so
// it is read from that object, and from our own copy only where the object has nothing.
import {
  type Context,
  context,
  defaultTextMapSetter,
  type MeterProvider,
  metrics,
  propagation,
  ROOT_CONTEXT,
  type SpanContext,
  type TextMapGetter,
  trace,
  type TracerProvider,
} from '@opentelemetry/api';
import type { HeaderReader } from '../facts/header-reader';
import { registeredApi } from '../base/registered-api';
import { SUPPRESSED } from './suppression';

/** A request made in this context gets no span from any instrumentation. */
export const UNTRACED = ROOT_CONTEXT.setValue(SUPPRESSED, true);

export const activeContext = (): Context => (registeredApi()?.context ?? context).active();

export const withContext = <T>(active: Context, run: () => T): T =>
  (registeredApi()?.context ?? context).with(active, run);

export const globalTracerProvider = (): TracerProvider => registeredApi()?.trace ?? trace.getTracerProvider();

export const globalMeterProvider = (): MeterProvider =>
  registeredApi()?.metrics ?? metrics.getMeterProvider();

export function traceHeaders(active: Context): Record<string, string> {
  const headers = {};
  (registeredApi()?.propagation ?? propagation).inject(active, headers, defaultTextMapSetter);
  return headers;
}

const HEADER_GETTER: TextMapGetter<HeaderReader> = {
  get: (header, name) => header(name.toLowerCase()),
  keys: () => [],
};

/** The span that a request's headers name, in the format of whichever propagator. */
export function sentSpanContext(header: HeaderReader): SpanContext | undefined {
  const propagator = registeredApi()?.propagation ?? propagation;
  return trace.getSpanContext(propagator.extract(ROOT_CONTEXT, header, HEADER_GETTER));
}
