// The least that any tracer does: one span and one measurement a call, with no facts worth the name.
// What it costs is the SDK's, and no instrumentation can go below it.
import { subscribe } from 'node:diagnostics_channel';
import { metrics, SpanKind, trace } from '@opentelemetry/api';

export function startLeastProbe(): void {
  const tracer = trace.getTracer('probe');
  const duration = metrics.getMeter('probe').createHistogram('probe.call.duration');
  const record = (): void => {
    const attributes = { 'http.request.method': 'GET', 'server.address': 'api.github.com' };
    tracer.startSpan('GET', { kind: SpanKind.CLIENT, attributes }).end();
    duration.record(0.1, attributes);
  };
  subscribe('http.client.response.finish', record);
  subscribe('undici:request:trailers', record);
}
