import type { Meter, MeterProvider, Tracer } from '@opentelemetry/api';
import { sharedRecorders } from '../base/shared-recorders';
import { PACKAGE_NAME, PACKAGE_VERSION } from '../base/version';
import { resolveOptions } from '../config/options';
import { withCost } from '../facts/cost/estimate';
import type { CallStart } from '../facts/describe-call';
import { CallMetrics } from '../metrics/call-metrics';
import { webhookMeasurer } from '../metrics/webhook-metrics';
import { activeContext, globalMeterProvider, globalTracerProvider } from '../spans/shared-api';
import { TracedCall } from '../spans/traced-call';
import { skipOtelSpan } from '../spans/tracers/opentelemetry';
import { watchSentry } from '../spans/tracers/sentry';
import { publishCall } from './listeners';
import { type CallOutput, Recorder } from './recorder';

/** An instrumentation that is switched off also silences the functions that the application calls itself. */
let isSilenced = false;
let standalone: { readonly recorder: OtelRecorder; meterProvider?: MeterProvider } | undefined;

const globalTracer = (): Tracer => globalTracerProvider().getTracer(PACKAGE_NAME, PACKAGE_VERSION);

function dropStandalone(silence: boolean): void {
  isSilenced = silence;
  standalone?.recorder.metrics.stop();
  standalone = undefined;
}

/** A recorder that also writes spans and metrics. A process under `run` needs none, and so loads no OpenTelemetry. */
export class OtelRecorder extends Recorder {
  override readonly traces = true;
  readonly metrics = new CallMetrics();
  tracer = globalTracer();

  /**
   * Starts, or goes on with other outputs; counts and quotas carry over. The newest recorder comes first, unless it
   * `yields` to the application's own instrumentations, whose options are the more deliberate.
   */
  writeTo(tracer: Tracer, meter: Meter, { yields = false } = {}): void {
    dropStandalone(false);
    watchSentry();
    this.tracer = tracer;
    this.metrics.start(meter);
    const place = yields ? sharedRecorders.findLastIndex(({ traces }) => traces) + 1 : 0;
    this.enlist(place, this.settings.webhooks ? webhookMeasurer(meter) : undefined);
  }

  override stop(): void {
    super.stop();
    this.metrics.stop();
  }

  switchOff(): void {
    dropStandalone(true);
    this.stop();
  }

  protected override onCall(start: CallStart): CallOutput {
    const { settings, metrics } = this;
    const traced = new TracedCall(start, activeContext(), this.tracer, settings);
    metrics.changeActive(start.endpoint.vendor.name, 1);
    return {
      finish(described, notes, { unread }) {
        metrics.changeActive(described.vendor, -1);
        // Not in the base class: `run` prices calls in its own process, and spares the application the loading.
        const call = withCost(described, notes, settings);
        publishCall(call, notes);
        metrics.record(call, notes.quota);
        traced.finish(settings.requestIds ? { ...call, requestId: notes.requestId } : call, unread);
      },
      dismiss() {
        metrics.changeActive(start.endpoint.vendor.name, -1);
        traced.dismiss(start);
      },
    };
  }

  protected override onSkipped(): void {
    skipOtelSpan();
  }
}

/** For `trackVendorCall` and `reportCircuitState`: the first that runs, else one that writes to the global providers. */
export function recorderOfManualCalls(): OtelRecorder | undefined {
  const first = sharedRecorders.find((recorder) => recorder instanceof OtelRecorder);
  if (first || isSilenced) return first;

  standalone ??= { recorder: new OtelRecorder(resolveOptions()) };
  const { recorder } = standalone;
  if (!recorder.settings.enabled) return undefined;
  recorder.tracer = globalTracer();
  // Unlike a tracer, a meter does not follow a provider that is registered later.
  if (standalone.meterProvider !== globalMeterProvider()) {
    standalone.meterProvider = globalMeterProvider();
    recorder.metrics.start(standalone.meterProvider.getMeter(PACKAGE_NAME, PACKAGE_VERSION));
  }
  return recorder;
}
