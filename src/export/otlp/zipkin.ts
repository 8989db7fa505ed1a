import {
  defaultStatusCodeTagName,
  defaultStatusErrorTagName,
  toZipkinSpan,
} from '@opentelemetry/exporter-zipkin/build/src/transform';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';

export function encodeForZipkin(spans: ReadableSpan[]): Uint8Array {
  const converted = spans.map((span) => {
    const service = String(span.attributes['service.name'] ?? span.resource.attributes['service.name']);
    return toZipkinSpan(span, service, defaultStatusCodeTagName, defaultStatusErrorTagName);
  });
  return Buffer.from(JSON.stringify(converted));
}
