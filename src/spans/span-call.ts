import { SPAN_CALL } from '../base/global-keys';
import type { VendorCall } from '../base/vendor-call';

/** The call behind a span, for Apidepth's exporter: a span's attributes may be cut or dropped by its limits. */
export interface SpanCall {
  readonly call: VendorCall;
  /** As sent, so it is private. Only its template may leave the process. */
  readonly path?: string;
  /** The span exists because of `keepFailures`, and would bias a sample. */
  readonly outsideSample?: boolean;
}

export function setSpanCall(span: object, spanCall: SpanCall): void {
  // Behind a function, so that a span which is logged or copied does not show the path.
  (span as Record<symbol, unknown>)[SPAN_CALL] = () => spanCall;
}

export function spanCallOf(span: object): SpanCall | undefined {
  return (span as Record<symbol, (() => SpanCall) | undefined>)[SPAN_CALL]?.();
}
