import {
  type Context,
  ROOT_CONTEXT,
  type Span,
  SpanKind,
  SpanStatusCode,
  type Tracer,
} from '@opentelemetry/api';
import { reportFault } from '../base/contain';
import type { CallHook, Settings } from '../config/options';
import type { VendorCall } from '../base/vendor-call';
import { type CallIdentity, samplingAttributes, spanName, writeResult } from './span-attributes';
import { type SpanCall, setSpanCall } from './span-call';
import { asTelemetry } from './suppression';
import { isUnderAiSpan } from './wrapper-spans';

/** Where and how the spans of one call are written. */
export interface SpanTarget {
  readonly tracer: Tracer;
  readonly parent: Context;
  readonly settings: Settings;
}

interface EndingSpan {
  readonly span: Span;
  readonly call: VendorCall;
  readonly hook: CallHook | undefined;
}

let ending: EndingSpan | undefined;
let ownTracer: Tracer | undefined;
let copyTracer: Tracer | undefined;

/** While `endCallSpan` is ending `span`, tells the processor that the span is complete and which hook has run. */
export function endingCall(span: Span): EndingSpan | undefined {
  return ending?.span === span ? ending : undefined;
}

export function runCallHook(hook: CallHook | undefined, span: Span, call: VendorCall): void {
  if (!hook) return;
  const report = (error: unknown): void => reportFault('callHook', error);
  try {
    const result = hook(span, call);
    if (result instanceof Promise) result.catch(report);
  } catch (error) {
    report(error);
  }
}

export function startCallSpan({ tracer, parent }: SpanTarget, call: CallIdentity, startTime: number): Span {
  return tracer.startSpan(
    spanName(call),
    { kind: SpanKind.CLIENT, startTime, attributes: samplingAttributes(call) },
    parent,
  );
}

/** An adopted span has a start of its own, which differs a little from the call's. */
export function endCallSpan(
  span: Span,
  spanCall: SpanCall,
  { tracer, parent, settings: { callHook: hook, apiKey } }: SpanTarget,
  adoptedAt?: number,
): void {
  if (!span.isRecording()) return;
  const { call } = spanCall;
  const isOwn = tracer === ownTracer && adoptedAt === undefined;
  // Only Apidepth's exporter reads it, and it would keep the call alive as long as the span waits for its batch.
  if (!isOwn || apiKey !== undefined) setSpanCall(span, spanCall);
  // A backend adds up the model calls and the tokens of a trace, and the span of an AI framework has them already.
  const isCounted = (call.genAi ?? call.toolName) !== undefined && isUnderAiSpan(parent);
  writeResult(span, isCounted ? { ...call, genAi: undefined, toolName: undefined } : call);
  if (call.failed) span.setStatus({ code: SpanStatusCode.ERROR });
  runCallHook(hook, span, call);
  ending = { span, call, hook };
  try {
    // An adopted span would be there without us, and our own senders are never recorded, so neither feeds a loop.
    if (isOwn || adoptedAt !== undefined) span.end((adoptedAt ?? call.startTime) + call.durationMs);
    else asTelemetry(() => span.end(call.startTime + call.durationMs));
  } finally {
    ending = undefined;
  }
}

/** Makes the span of a call that is over. */
export function writeCallSpan(target: SpanTarget, spanCall: SpanCall): void {
  endCallSpan(startCallSpan(target, spanCall.call, spanCall.call.startTime), spanCall, target);
}

/** Names the tracer of the SDK that we have started ourselves, whose processors are all known. */
export function noteOwnTracer(tracer: Tracer | undefined): void {
  ownTracer = tracer;
}

/** Has each call written to `tracer` as well, which leads to destinations that the application's tracer lacks. */
export function copyCallsTo(tracer: Tracer | undefined): void {
  copyTracer = tracer;
}

/** A copy has no parent, because the rest of its trace goes elsewhere. */
export function copyCall(settings: Settings, spanCall: SpanCall): void {
  if (copyTracer) writeCallSpan({ tracer: copyTracer, parent: ROOT_CONTEXT, settings }, spanCall);
}
