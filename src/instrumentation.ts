import type { MeterProvider, TracerProvider } from '@opentelemetry/api';
import { InstrumentationBase } from '@opentelemetry/instrumentation';
import { useRemoteRegistry } from './apidepth/registry';
import type { Stop } from './capture/call-record';
import { stopAll } from './capture/hooks';
import { contained } from './contain';
import { type ApidepthOptions, resolveOptions, type Settings } from './options';
import { CallMetrics } from './telemetry/call-metrics';
import { noteInstrumentation } from './telemetry/manual-telemetry';
import { addRecorder } from './telemetry/recorders';
import { VendorCatalog } from './vendors/catalog';
import { PACKAGE_NAME, PACKAGE_VERSION } from './version';
import { warnOnce } from './warn';

/** Makes a client span and metrics for each call to a vendor through node:http, fetch, undici or node:http2. */
export class ApidepthInstrumentation extends InstrumentationBase<ApidepthOptions> {
  readonly #metrics = new CallMetrics();
  #settings: Settings;
  #catalog: VendorCatalog;
  #wanted = true;
  #stopRecording: Stop | undefined;

  constructor(options?: ApidepthOptions) {
    const settings = resolveOptions(options);
    // Off for now: the base class would call enable() before our fields exist.
    super(PACKAGE_NAME, PACKAGE_VERSION, { enabled: false });
    this.#settings = settings;
    this.#catalog = new VendorCatalog(settings);
    super.setConfig({ ...options, enabled: settings.enabled });
    this.#apply();
  }

  protected init(): void {
    // No module is patched on load, so the order of imports does not matter.
  }

  override enable(): void {
    this.#wanted = true;
    if (!this.#stopRecording) this.#apply();
  }

  override disable(): void {
    this.#wanted = false;
    this.#apply();
  }

  override isEnabled(): boolean {
    return this.#stopRecording !== undefined;
  }

  /** Replaces the options, from the next call on. Wrong options get a warning and change nothing. */
  override setConfig(options: ApidepthOptions = {}): void {
    if (!(#settings in this)) return super.setConfig(options);
    try {
      this.#settings = resolveOptions(options);
    } catch (error) {
      return warnOnce(`setConfig() is ignored: ${(error as Error).message}`);
    }
    this.#catalog = new VendorCatalog(this.#settings);
    super.setConfig({ ...options, enabled: this.#settings.enabled });
    this.#apply();
  }

  override setTracerProvider(provider: TracerProvider): void {
    super.setTracerProvider(provider);
    this.#apply();
  }

  override setMeterProvider(provider: MeterProvider): void {
    super.setMeterProvider(provider);
    this.#apply();
  }

  readonly #apply = contained('Switching the instrumentation on or off', () => {
    const stopPrevious = this.#stopRecording;
    const settings = this.#settings;
    const enabled = this.#wanted && settings.enabled;
    noteInstrumentation(enabled);
    // The new recorder comes before the old one goes, so that capture is not interrupted.
    const telemetry = { tracer: this.tracer, metrics: this.#metrics };
    this.#stopRecording = enabled
      ? stopAll(addRecorder({ settings, catalog: this.#catalog, telemetry }), useRemoteRegistry(settings))
      : undefined;
    stopPrevious?.();
    if (enabled) this.#metrics.start(this.meter);
    else this.#metrics.stop();
  });
}
