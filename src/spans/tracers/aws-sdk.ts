import type { Context } from '@opentelemetry/api';
import type { OutgoingRequest } from '../../capture/call-record';
import type { SdkSpan } from '../sdk-span';

// The key of `trace.getSpan()`. A process under `run` does not load the API.
const ACTIVE_SPAN = Symbol.for('OpenTelemetry Context Key SPAN');

const scopeOf = (span: SdkSpan): SdkSpan['instrumentationScope'] =>
  span.instrumentationScope ?? span.instrumentationLibrary;

/** It stands for an operation with all its retries, and holds what its users have asked to see. */
export const isAwsSdkSpan = (span: SdkSpan): boolean =>
  scopeOf(span)?.name === '@opentelemetry/instrumentation-aws-sdk';

/** With `suppressInternalInstrumentation`, such a request gets no span of its own, but it still counts. */
export function isAwsSdkCall(request: OutgoingRequest, parent: Context): boolean {
  const span = parent.getValue(ACTIVE_SPAN) as SdkSpan | undefined;
  if (!span || request.header('amz-sdk-invocation-id') === undefined) return false;
  // A span that the sampler has dropped has no scope.
  return isAwsSdkSpan(span) || scopeOf(span) === undefined;
}
