import { json } from 'node:stream/consumers';
import { startHttpServer } from './server';

function plainValue(value) {
  if ('intValue' in value) return Number(value.intValue);
  if ('arrayValue' in value) return value.arrayValue.values.map(plainValue);
  return Object.values(value)[0];
}

const plainAttributes = (list = [] as any[]) =>
  Object.fromEntries(list.map((kv) => [kv.key, plainValue(kv.value)]));

/** Receives OTLP as JSON over HTTP (`OTEL_EXPORTER_OTLP_PROTOCOL=http/json`). */
export async function startOtlpReceiver() {
  const spans: any[] = [];
  const metrics: any[] = [];
  const running = await startHttpServer(async (request, response) => {
    const body: any = await json(request).catch(() => undefined);
    for (const { resource, scopeSpans } of body?.resourceSpans ?? []) {
      for (const span of scopeSpans.flatMap((scope) => scope.spans)) {
        spans.push({
          ...span,
          attributes: plainAttributes(span.attributes),
          resource: plainAttributes(resource.attributes),
        });
      }
    }
    for (const { scopeMetrics } of body?.resourceMetrics ?? []) {
      metrics.push(...scopeMetrics.flatMap((scope) => scope.metrics));
    }
    response.writeHead(body ? 200 : 415, { 'content-type': 'application/json' }).end('{}');
  });
  return { ...running, url: `http://127.0.0.1:${running.port}`, spans, metrics };
}
