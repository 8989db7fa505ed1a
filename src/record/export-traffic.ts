import type { OutgoingRequest } from '../capture/call-record';
import { registeredApi } from '../base/registered-api';
import { isCausedBySpan, isSuppressed } from '../spans/suppression';
import { isAwsSdkCall } from '../spans/tracers/aws-sdk';

/** Where the protocols that carry spans post them, on any host. */
const SPAN_INTAKE = new RegExp(
  `/(?:${[
    'v1/traces', // OTLP
    'opentelemetry\\.proto\\.collector\\.[\\w./]+', // OTLP over gRPC
    'api/v2/spans', // Zipkin
    'api/\\d+/(?:envelope|store)', // Sentry
    '(?:api/)?v[01]\\.\\d/(?:traces|stats|config)', // Datadog
    '(?:dogstatsd/v2|telemetry)/proxy[\\w/]*', // Datadog's agent
    'agent_listener/invoke_raw_method', // New Relic
    'intake/v2/events', // Elastic
  ].join('|')})/?(?:\\?|$)`,
);

function isExport({ method, destination, header }: OutgoingRequest): boolean {
  const agent = header('user-agent');
  if (agent?.startsWith('apidepth-otel/') || agent?.includes('OTel-OTLP-Exporter')) return true;
  return method !== 'GET' && SPAN_INTAKE.test(destination.path);
}

/**
 * Whether a request may carry our own spans, so that to record it would feed a loop. That is any request that
 * follows from the end of one, whichever vendor it goes to. A tracer that sends on a timer of its own or at exit
 * suppresses tracing meanwhile, or else is known by its protocol.
 */
export function isExportTraffic(request: OutgoingRequest): boolean {
  const parent = registeredApi()?.context?.active();
  if (isExport(request) || (parent && isCausedBySpan(parent))) return true;
  return parent !== undefined && isSuppressed(parent) && !isAwsSdkCall(request, parent);
}
