// Some vendors' SDKs trace themselves whenever they find a global tracer. They then send trace headers to the
// vendor, and export ids. Where the only tracer is ours, they must go on as if there were none.
import {
  type Context,
  INVALID_SPAN_CONTEXT,
  type Span,
  SpanKind,
  type SpanOptions,
  type TextMapPropagator,
  trace,
  type Tracer,
} from '@opentelemetry/api';
import { activeContext, withContext } from '../../spans/shared-api';

/** How their tracers' names begin. An SDK that traces only when it is told to is not listed. */
const VENDOR_SCOPES = [
  'com.anthropic.',
  'mistralai_sdk',
  '@google-cloud/firestore',
  'cloud.google.com/nodejs/',
];

export const isVendorScope = (name: string): boolean =>
  VENDOR_SCOPES.some((start) => name?.startsWith(start));

/** The spans that stand for a request to the vendor. */
const requestSpans = new WeakSet<Span>();

/** Records nothing, and has its parent's ids, so that the call inside it stays in the application's trace. */
function startSpan(_name: string, options?: SpanOptions, parent = activeContext()): Span {
  const span = trace.wrapSpanContext(trace.getSpanContext(parent) ?? INVALID_SPAN_CONTEXT);
  if (options?.kind === SpanKind.CLIENT) requestSpans.add(span);
  return span;
}

export const SILENT_TRACER: Tracer = {
  startSpan,
  startActiveSpan(name: string, ...rest: unknown[]) {
    const run = rest.pop() as (span: Span) => never;
    const [options, parent = activeContext()] = rest as [SpanOptions?, Context?];
    const span = startSpan(name, options, parent);
    return withContext(trace.setSpan(parent, span), () => run(span));
  },
};

export function exceptToVendors(propagator: TextMapPropagator): TextMapPropagator {
  return {
    inject(active, ...rest) {
      if (!requestSpans.has(trace.getSpan(active)!)) propagator.inject(active, ...rest);
    },
    extract: (...args) => propagator.extract(...args),
    fields: () => propagator.fields(),
  };
}
