// The client spans of other libraries that lie around a call, and are not the call themselves.
import { type Context, SpanKind, trace } from '@opentelemetry/api';
import { ATTR_APIDEPTH_OUTCOME } from '../base/attributes';
import { type SdkSpan, scopeName } from './sdk-span';
import { isNextCacheHit } from './tracers/next';
import { isOtelHttpSpan } from './tracers/opentelemetry';
import { sentryAttributes } from './tracers/sentry';

const wrappers = new WeakSet<object>();
// On the span itself: adding to a WeakMap for each call was our largest single cost.
const UNDER_AI_SPAN = Symbol('apidepth-otel.under-ai-span');

type ClientSpan = Partial<SdkSpan> & { [UNDER_AI_SPAN]?: boolean };

/** Notes that an HTTP call is made inside `parent`. If that is a client span, it is an SDK's and no second call. */
export function noteCallInside(parent: Context): void {
  const span = trace.getSpan(parent) as Partial<SdkSpan> | undefined;
  if (span?.kind === SpanKind.CLIENT) wrappers.add(span);
}

export function noteWrapper(span: SdkSpan): void {
  wrappers.add(span);
}

/** Keeps the answer and not the parent, which would keep every span of a chain alive. */
export function noteClientSpan(span: ClientSpan, parent: Context): void {
  span[UNDER_AI_SPAN] = isUnderAiSpan(parent);
}

export function isWrapper(span: SdkSpan): boolean {
  const { attributes } = span;
  // A redirect or a retry may be made inside the span of the attempt before it, which is a call all the same.
  if (isOtelHttpSpan(span)) return false;
  return (
    wrappers.has(span) ||
    scopeName(span).startsWith('com.anthropic.') ||
    'gen_ai.provider.name' in attributes ||
    'gen_ai.system' in attributes ||
    isNextCacheHit(span)
  );
}

/** Whether the parent has `gen_ai.*` attributes. Client spans in between, such as a foreign span, are looked through. */
export function isUnderAiSpan(parent: Context): boolean {
  const span = trace.getSpan(parent) as ClientSpan | undefined;
  if (!span) return false;
  const attributes = span.attributes ?? sentryAttributes(span) ?? {};
  // A retry may be made inside the span of the attempt before it, whose model is our own doing.
  const isOurs = ATTR_APIDEPTH_OUTCOME in attributes;
  if (!isOurs && Object.keys(attributes).some((key) => key.startsWith('gen_ai.'))) return true;
  return span[UNDER_AI_SPAN] === true;
}
