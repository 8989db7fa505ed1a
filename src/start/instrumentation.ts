import type { MeterProvider, TracerProvider } from '@opentelemetry/api';
import { InstrumentationBase, type InstrumentationConfig } from '@opentelemetry/instrumentation';
import { useRemoteRegistry } from '../export/apidepth/registry';
import type { Stop } from '../base/hooks';
import { contained } from '../base/contain';
import { type ApidepthOptions, resolveOptions } from '../config/options';
import { OtelRecorder } from '../record/otel-recorder';
import { PACKAGE_NAME, PACKAGE_VERSION } from '../base/version';
import { warnOnce } from '../base/warn';
import { canRecordHere } from './runtime';

/** Makes a client span and metrics for each call to a vendor through node:http, fetch, undici or node:http2. */
export class ApidepthInstrumentation extends InstrumentationBase<ApidepthOptions & InstrumentationConfig> {
  readonly #recorder: OtelRecorder;
  #wanted = true;
  #leaveRegistry: Stop | undefined;

  constructor(options?: ApidepthOptions) {
    const settings = resolveOptions(options);
    // Off for now: the base class would call enable() before our fields exist.
    super(PACKAGE_NAME, PACKAGE_VERSION, { enabled: false });
    this.#recorder = new OtelRecorder(settings);
    super.setConfig({ ...options, enabled: settings.enabled });
    this.#apply();
  }

  protected init(): void {
    // No module is patched on load, so the order of imports does not matter.
  }

  override enable(): void {
    this.#wanted = true;
    if (!this.#recorder.running) this.#apply();
  }

  override disable(): void {
    this.#wanted = false;
    this.#apply();
  }

  override isEnabled(): boolean {
    return this.#recorder.running;
  }

  /** Replaces the options, from the next call on. Wrong options get a warning and change nothing. */
  override setConfig(options: ApidepthOptions = {}): void {
    if (!(#recorder in this)) return super.setConfig(options);
    try {
      this.#recorder.settings = resolveOptions(options);
    } catch (error) {
      return warnOnce(`setConfig() is ignored: ${(error as Error).message}`);
    }
    super.setConfig({ ...options, enabled: this.#recorder.settings.enabled });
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
    const leavePrevious = this.#leaveRegistry;
    const { settings } = this.#recorder;
    if (this.#wanted && settings.enabled && canRecordHere()) {
      this.#recorder.writeTo(this.tracer, this.meter);
      this.#leaveRegistry = useRemoteRegistry(settings);
    } else {
      this.#recorder.switchOff();
      this.#leaveRegistry = undefined;
    }
    leavePrevious?.();
  });
}
