// Pairs the spans of OpenTelemetry's instrumentation-http and instrumentation-undici, which our processor sees
// begin, with the calls that we see begin. Both happen in one synchronous step, in either order.
import { type Context, TraceFlags, trace } from '@opentelemetry/api';
import type { OutgoingRequest } from '../../capture/call-record';
import type { Adopter } from '../foreign-span';
import { type SdkSpan, scopeName } from '../sdk-span';
import { sentSpanContext } from '../shared-api';

// Only these are known to make one span for each request. An SDK's span may cover several.
const HTTP_SCOPE = '@opentelemetry/instrumentation-http';
const UNDICI_SCOPE = '@opentelemetry/instrumentation-undici';

const UNCLAIMED = Symbol('apidepth-otel.unclaimed');

type HttpSpan = SdkSpan & { [UNCLAIMED]?: boolean };

let lastHttpSpan: { span: SdkSpan; parent: Context } | undefined;
let lastUndiciSpan: { span: SdkSpan; parent: Context } | undefined;
let waiting: Adopter | undefined;
const isTraced = { http: false, undici: false, http2: false };

function isSpanOf(span: SdkSpan, { method }: OutgoingRequest): boolean {
  const { attributes } = span;
  const spanMethod =
    attributes['http.request.method_original'] ??
    attributes['http.request.method'] ??
    attributes['http.method'];
  return span.isRecording() && String(spanMethod).toUpperCase() === method.toUpperCase();
}

function isUndiciSpanOf(span: SdkSpan, spanParent: Context, { request, parent }: Adopter): boolean {
  if (spanParent !== parent || !isSpanOf(span, request)) return false;
  const url = String(span.attributes['url.full']);
  const { host, path } = request.destination;
  if (url.endsWith(path) && url.includes(host)) return true;
  // The URL may name a proxy or be spelt anew, and the SDK may have cut it to a length limit.
  return request.clientUrl?.().startsWith(url) ?? false;
}

export const isOtelHttpSpan = (span: SdkSpan): boolean => scopeName(span).startsWith(HTTP_SCOPE);

export function offerOtelSpan(span: HttpSpan, parent: Context): void {
  const scope = scopeName(span);
  if (scope === HTTP_SCOPE) {
    isTraced.http = true;
    span[UNCLAIMED] = true;
    lastHttpSpan = { span, parent };
  } else if (scope === UNDICI_SCOPE) {
    isTraced.undici = true;
    const adopter = waiting;
    waiting = undefined;
    if (adopter && isUndiciSpanOf(span, parent, adopter)) adopter.adopt(span);
    else lastUndiciSpan = { span, parent };
  }
}

function claimHttpSpan({ request, parent }: Adopter): SdkSpan | undefined {
  // The foreign span is the active one, unless the application has no context manager.
  const active = trace.getSpan(parent) ?? (lastHttpSpan?.parent === parent ? lastHttpSpan.span : undefined);
  const span = active as HttpSpan | undefined;
  lastHttpSpan = undefined;
  if (!span?.[UNCLAIMED] || !isSpanOf(span, request)) return undefined;
  span[UNCLAIMED] = false;
  return span;
}

/** Hands the adopter its call's foreign span, now or as soon as that starts. */
export function seekOtelSpan(adopter: Adopter): void {
  const { request } = adopter;
  if (request.transport === 'http') {
    const span = claimHttpSpan(adopter);
    if (span) adopter.adopt(span);
  } else if (request.transport === 'undici') {
    const last = lastUndiciSpan;
    lastUndiciSpan = waiting = undefined;
    if (last && isUndiciSpanOf(last.span, last.parent, adopter)) adopter.adopt(last.span);
    else if (!otelSampledOut(request, adopter.parent)) waiting = adopter;
  }
}

/** A request that we do not record still spends the foreign span before it. */
export function skipOtelSpan(): void {
  lastUndiciSpan = lastHttpSpan = waiting = undefined;
}

export function stopSeeking(adopter: Adopter): void {
  if (waiting === adopter) waiting = undefined;
}

/**
 * The processor never sees a foreign span that the sampler dropped, but the headers that it injected show it.
 * A span of our own would give the call a second chance and skew the sample.
 */
export function otelSampledOut(request: OutgoingRequest, parent: Context): boolean {
  if (!isTraced[request.transport]) return false;
  const sent = sentSpanContext(request.header);
  if (!sent || sent.traceFlags & TraceFlags.SAMPLED) return false;
  return request.transport === 'undici' || sent.spanId === trace.getSpanContext(parent)?.spanId;
}
