import type {
  ContextManager,
  DiagLogger,
  MeterProvider,
  TextMapPropagator,
  TracerProvider,
} from '@opentelemetry/api';

interface Registered {
  readonly diag?: DiagLogger;
  readonly context?: ContextManager;
  readonly propagation?: TextMapPropagator;
  readonly trace?: TracerProvider;
  readonly metrics?: MeterProvider;
}

/** Where all copies of OpenTelemetry's API keep what has been registered, on `globalThis`. */
export const API_GLOBALS = Symbol.for('opentelemetry.js.api.1');

/** Reads it without loading the API. */
export const registeredApi = (): Registered | undefined =>
  (globalThis as { [API_GLOBALS]?: Registered })[API_GLOBALS];
