import type { MeterProvider, Tracer } from '@opentelemetry/api';
import { resolveOptions, type Settings } from '../config/options';
import { PACKAGE_NAME, PACKAGE_VERSION } from '../base/version';
import { CallMetrics } from '../metrics/call-metrics';
import { globalMeterProvider, globalTracerProvider } from '../spans/shared-api';
import { newestInstrumentation } from './election';

interface Target {
  readonly settings: Settings;
  readonly telemetry?: { readonly tracer: Tracer; readonly metrics: CallMetrics };
}

let instrumentationIsOff = false;
let standalone: (Required<Target> & { meterProvider?: MeterProvider }) | undefined;

/** An instrumentation that is switched off also silences the functions that the application calls itself. */
export function noteInstrumentation(enabled: boolean): void {
  instrumentationIsOff = !enabled;
  standalone?.telemetry.metrics.stop();
  standalone = undefined;
}

/** Where `trackVendorCall` and `reportCircuitState` write: the instrumentation if any, else the global providers. */
export function manualTarget(): Target | undefined {
  const instrumentation = newestInstrumentation();
  if (instrumentation || instrumentationIsOff) return instrumentation;

  const settings = standalone?.settings ?? resolveOptions();
  const callMetrics = standalone?.telemetry.metrics ?? new CallMetrics();
  const meterProvider = globalMeterProvider();
  // Unlike a tracer, a meter does not follow a provider that is registered later.
  if (settings.enabled && standalone?.meterProvider !== meterProvider) {
    callMetrics.start(meterProvider.getMeter(PACKAGE_NAME, PACKAGE_VERSION));
  }
  standalone = {
    settings,
    meterProvider,
    telemetry: {
      tracer: globalTracerProvider().getTracer(PACKAGE_NAME, PACKAGE_VERSION),
      metrics: callMetrics,
    },
  };
  return settings.enabled ? standalone : undefined;
}
