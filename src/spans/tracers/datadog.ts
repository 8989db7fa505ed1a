// dd-trace opens a span of its own around a request, which no processor sees. It ends at the headers, and to hold
// it for the body would hold back its whole trace, so it stays, as the parent of ours. This file alone reaches
// inside dd-trace, to tell that span from any other.
import { type Context, trace } from '@opentelemetry/api';
import { type CallIdentity, templateUrl } from '../span-attributes';

interface BridgedSpan {
  readonly _ddSpan?: { context?(): { readonly _tags?: Record<string, unknown> } };
}

/** Takes the ids out of the URL of Datadog's span for this request, if that is the active span. */
export function cleanDatadogSpan(parent: Context, identify: () => CallIdentity): void {
  const tags = (trace.getSpan(parent) as BridgedSpan | undefined)?._ddSpan?.context?.()._tags;
  if (tags?.['span.kind'] !== 'client' || tags['span.type'] !== 'http') return;
  const call = identify();
  Object.assign(tags, { 'http.url': templateUrl(call), 'out.host': call.address });
}
