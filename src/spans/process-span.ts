// What `ApidepthSpanProcessor` does with each span.
import { type Context, SpanStatusCode } from '@opentelemetry/api';
import { ATTR_APIDEPTH_OUTCOME, ATTR_APIDEPTH_VENDOR } from '../base/attributes';
import { isTraced } from '../base/shared-recorders';
import type { Destination } from '../capture/call-record';
import type { CallHook } from '../config/options';
import { describeCall } from '../facts/describe-call';
import { knownMethod } from '../facts/known-method';
import { readResendCount } from '../facts/retries';
import { isDismissed, isPairedByUrl, resetSpan } from './adopted-span';
import { endingCall, runCallHook } from './call-span';
import { foreignDestination, foreignRecord, foreignRequest, foreignResendCount } from './foreign-span';
import { offerByUrl, withdrawOffer } from './pairing-by-url';
import { isClient, milliseconds, overwrite, type SdkSpan } from './sdk-span';
import { spanAttributes } from './span-attributes';
import { setSpanCall } from './span-call';
import { stripSpan } from './strip-span';
import { isAwsSdkSpan } from './tracers/aws-sdk';
import { isNextFetch } from './tracers/next';
import { offerOtelSpan } from './tracers/opentelemetry';
import { isSentryRequest, offerSentrySpan } from './tracers/sentry';
import { isVercelFetch } from './tracers/vercel';
import { isWrapper, noteCallInside, noteClientSpan } from './wrapper-spans';
import type { Endpoint, VendorCatalog } from '../vendors/catalog';

/** The spans of dd-trace's provider show a processor nothing of what they hold. */
const isReadable = (span: Partial<SdkSpan>): boolean => span.attributes !== undefined;

export function noteStart(span: SdkSpan, parent: Context): void {
  if (!isReadable(span) || !isClient(span)) return;
  // Our own span of a request, which has been paired and noted already.
  if (ATTR_APIDEPTH_VENDOR in span.attributes && 'http.request.method' in span.attributes) return;
  noteClientSpan(span, parent);
  if (isVercelFetch(span)) offerByUrl(span, { parent });
  else if (isSentryRequest(span)) offerSentrySpan(span, parent);
  else offerOtelSpan(span, parent);
  if ('http.request.method' in span.attributes || 'http.method' in span.attributes) noteCallInside(parent);
}

export function complete(span: SdkSpan, catalog: VendorCatalog, callHook: CallHook | undefined): void {
  const ours = endingCall(span);
  if (ours && ours.hook !== callHook) runCallHook(callHook, span, ours.call);
  if (ours || !isReadable(span) || !isClient(span)) return;
  withdrawOffer(span);
  if (ATTR_APIDEPTH_OUTCOME in span.attributes || isAwsSdkSpan(span) || isDismissed(span)) return;
  const destination = foreignDestination(span);
  const endpoint = destination && catalog.identify(destination.host, destination.port, destination.path);
  if (destination && endpoint) rewrite(span, destination, endpoint, callHook);
}

/** Strips a foreign span for a vendor, which no call has adopted, and completes it if it stands for one. */
function rewrite(
  span: SdkSpan,
  destination: Destination,
  endpoint: Endpoint,
  callHook: CallHook | undefined,
): void {
  const request = foreignRequest(span, destination);
  // The instrumentation has seen what went out. These spans, unless it adopted them, stand for no request.
  const isNoCall = isWrapper(span) || ((isNextFetch(span) || isPairedByUrl(span)) && isTraced(destination));
  const record = request && !isNoCall ? foreignRecord(span) : undefined;
  if (!request || !record) {
    const { vendor, template, address } = endpoint;
    const method = request && knownMethod(request.method);
    stripSpan(span, destination, { ...destination, vendor: vendor.name, template, address, method });
    // Under the name of a call, it would be taken for one.
    if (isNextFetch(span) && !span.name.startsWith('fetch ')) overwrite(span, { name: `fetch ${span.name}` });
    return;
  }

  const resendCount = foreignResendCount(span) ?? readResendCount(endpoint.vendor, request.header);
  const described = describeCall(
    { request, endpoint, startTime: milliseconds(span.startTime), resendCount },
    record,
  );
  // The span does not say when the headers came.
  const call = { ...described, timing: { serverMs: described.timing.serverMs } };
  stripSpan(span, destination, call);
  resetSpan(span, call);
  setSpanCall(span, { call, path: destination.path });
  Object.assign(span.attributes, spanAttributes(call));
  if (call.failed) overwrite(span, { status: { code: SpanStatusCode.ERROR } });
  runCallHook(callHook, span, call);
}
