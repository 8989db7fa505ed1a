import { SpanStatusCode, type TimeInput } from '@opentelemetry/api';
import { realTimers } from '../base/real-timers';
import { contained } from '../base/contain';
import type { VendorCall } from '../base/vendor-call';
import type { Destination } from '../capture/call-record';
import { endCallSpan, type SpanTarget } from './call-span';
import type { Adopter } from './foreign-span';
import { milliseconds, overwrite, type SdkSpan } from './sdk-span';
import { type CallIdentity, samplingAttributes, spanName } from './span-attributes';
import type { SpanCall } from './span-call';
import { stripSpan } from './strip-span';
import { isSentryRequest } from './tracers/sentry';
import { isVercelFetch } from './tracers/vercel';

const LATE_WRITES = [
  'end',
  'setAttribute',
  'setAttributes',
  'setStatus',
  'recordException',
  'addEvent',
] as const;

const dismissed = new WeakSet<SdkSpan>();

export const isDismissed = (span: SdkSpan): boolean => dismissed.has(span);

/** Not a closure, which would keep the request alive for as long as the span waits for its export. */
function ignoreWrite(this: SdkSpan): SdkSpan {
  return this;
}

export const isPairedByUrl = (span: SdkSpan): boolean => isVercelFetch(span) || isSentryRequest(span);

/** Makes a stripped span say what `call` says, and nothing that contradicts it. */
export function resetSpan(span: SdkSpan, call: VendorCall): void {
  delete span.attributes['error.type'];
  overwrite(span, { name: spanName(call), status: { code: SpanStatusCode.UNSET } });
  Object.assign(span.attributes, samplingAttributes(call));
}

/**
 * A foreign span that stands for one of our calls. Its owner may end it just before we know the
 * outcome, just after, or never, so its `end()` is held until both have had their say.
 */
export class AdoptedSpan {
  private readonly span: SdkSpan;
  private readonly end: SdkSpan['end'];
  private ownerIsDone = false;
  private result: { readonly spanCall: SpanCall; readonly target: Adopter & SpanTarget } | undefined;
  private dismissal: (() => void) | undefined;
  private ended = false;

  constructor(span: SdkSpan) {
    this.span = span;
    // oxlint-disable-next-line typescript/unbound-method
    this.end = span.end;
    span.end = contained('The end of an adopted span', (endTime?: TimeInput) => this.onOwnerEnd(endTime));
  }

  /** `atOnce` is for a call whose end the owner will not hear of. */
  finish(spanCall: SpanCall, target: Adopter & SpanTarget, atOnce: boolean): void {
    this.result = { spanCall, target };
    if (this.ownerIsDone || atOnce) this.close();
    else realTimers.nextTick(this.close);
  }

  /** There was no call after all. The span stays its owner's, and is only stripped. */
  dismiss(destination: Destination, identity: CallIdentity): void {
    if (this.ended) return;
    dismissed.add(this.span);
    this.dismissal = () => stripSpan(this.span, destination, identity);
    if (this.ownerIsDone) this.close();
  }

  private onOwnerEnd(endTime: TimeInput | undefined): void {
    this.ownerIsDone = true;
    if (this.result || this.dismissal) return this.close(endTime);
    // It may have been paired with a slower call to the same URL, and there may be no processor to strip it.
    if (isPairedByUrl(this.span)) return;
    // Our side follows within this turn, unless the request's constructor threw. Then the processor takes over.
    realTimers.setImmediate(this.close, endTime);
  }

  private readonly close = contained('The end of an adopted span', (endTime?: TimeInput) => {
    if (this.ended) return;
    this.ended = true;
    const { span, result } = this;
    span.end = this.end;
    this.dismissal?.();
    if (!result) return span.end(endTime);
    const { spanCall, target } = result;
    stripSpan(span, target.request.destination, spanCall.call);
    resetSpan(span, spanCall.call);
    endCallSpan(span, spanCall, target, milliseconds(span.startTime));
    // The SDK logs each write to an ended span, and the owner does not know that this one has ended.
    if (!this.ownerIsDone) for (const method of LATE_WRITES) span[method] = ignoreWrite;
  });
}
