import type { Context, Span } from '@opentelemetry/api';
import { endAllBodies, endUnreadBodies } from '../capture/unread-bodies';
import { contained } from '../base/contain';
import { type ApidepthOptions, resolveOptions, type Settings } from '../config/options';
import { complete, noteStart } from './process-span';
import { type SdkSpan, whileReopened } from './sdk-span';
import { VendorCatalog } from '../vendors/catalog';

/**
 * Strips and enriches the client spans that other libraries make for vendor calls, and lets
 * `ApidepthInstrumentation` adopt those that stand for one request. Put it first among the processors.
 */
export class ApidepthSpanProcessor {
  readonly #settings: Settings;
  readonly #catalog: VendorCatalog;
  #sdkCallsOnEnding = false;

  constructor(options?: ApidepthOptions) {
    this.#settings = resolveOptions(options);
    this.#catalog = new VendorCatalog(this.#settings);
  }

  onStart(span: Span, parentContext: Context): void {
    if (this.#settings.enabled) this.#start(span, parentContext);
  }

  onEnding(span: Span): void {
    this.#sdkCallsOnEnding = true;
    if (this.#settings.enabled) this.#end(span);
  }

  /** Older SDKs have no `onEnding`. There the edits reach only the processors after this one. */
  onEnd(span: object): void {
    if (this.#settings.enabled && !this.#sdkCallsOnEnding) whileReopened(span, this.#end);
  }

  forceFlush(): Promise<void> {
    endUnreadBodies();
    return Promise.resolve();
  }

  shutdown(): Promise<void> {
    endAllBodies();
    return Promise.resolve();
  }

  readonly #start = contained("The span processor's onStart", (span: SdkSpan, parent: Context) =>
    noteStart(span, parent),
  );

  readonly #end = contained("The span processor's onEnding", (span: SdkSpan) =>
    complete(span, this.#catalog, this.#settings.callHook),
  );
}
