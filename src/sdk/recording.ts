import { type TracerProvider, metrics } from '@opentelemetry/api';
import type { Settings } from '../options';
import { CallMetrics } from '../telemetry/call-metrics';
import { noteInstrumentation } from '../telemetry/manual-telemetry';
import { addRecorder } from '../telemetry/recorders';
import { VendorCatalog } from '../vendors/catalog';
import { PACKAGE_NAME, PACKAGE_VERSION } from '../version';

/**
 * Records as `ApidepthInstrumentation` does, without its base class. That class hooks `require` and caches what
 * passes, so, preloaded, it would keep the application's own instrumentations from ever patching node:http.
 */
export function startRecording(settings: Settings, tracerProvider: TracerProvider): () => void {
  const tracer = tracerProvider.getTracer(PACKAGE_NAME, PACKAGE_VERSION);
  const callMetrics = new CallMetrics();
  noteInstrumentation(true);
  callMetrics.start(metrics.getMeter(PACKAGE_NAME, PACKAGE_VERSION));
  const catalog = new VendorCatalog(settings);
  const removeRecorder = addRecorder({ settings, catalog, telemetry: { tracer, metrics: callMetrics } });
  return () => {
    removeRecorder();
    callMetrics.stop();
  };
}
