import type { Meter, Tracer } from '@opentelemetry/api';
import type { Stop } from '../capture/call-record';
import type { Settings } from '../config/options';
import type { CallMetrics } from '../metrics/call-metrics';
import { VendorCatalog } from '../vendors/catalog';
import { addRecorder, type Recorder } from './election';

export interface Outputs extends Pick<Recorder, 'onOtherHost' | 'yields'> {
  /** Without it, calls are only published to the watchers. */
  readonly telemetry?: { readonly tracer: Tracer; readonly meter: Meter };
}

/** The one way to record vendor calls, which the instrumentation class, `register` and `run` all take. */
export class Recording {
  #metrics: CallMetrics | undefined;
  #known: Pick<Recorder, 'settings' | 'catalog'> | undefined;
  #removeRecorder: Stop | undefined;
  #stopWebhooks: Stop | undefined;

  get running(): boolean {
    return this.#removeRecorder !== undefined;
  }

  /** Starts, or goes on with other settings or outputs. Counts and quotas carry over. */
  start(settings: Settings, { telemetry, onOtherHost, yields }: Outputs): void {
    if (this.#known?.settings !== settings) this.#known = { settings, catalog: new VendorCatalog(settings) };
    const started =
      telemetry &&
      (require('./otel-recorder') as typeof import('./otel-recorder')).startTelemetry(
        telemetry.tracer,
        telemetry.meter,
        this.#metrics,
      );
    this.#metrics ??= started?.metrics;
    const removePrevious = this.#removeRecorder;
    // The new recorder comes before the old one goes, so that capture is not interrupted.
    this.#removeRecorder = addRecorder({ ...this.#known, telemetry: started, onOtherHost, yields });
    removePrevious?.();
    this.#stopWebhooks?.();
    this.#stopWebhooks = settings.webhooks
      ? (require('./webhooks') as typeof import('./webhooks')).recordWebhooks(telemetry?.meter)
      : undefined;
  }

  stop(): void {
    this.#removeRecorder?.();
    this.#removeRecorder = undefined;
    this.#metrics?.stop();
    this.#stopWebhooks?.();
  }
}
