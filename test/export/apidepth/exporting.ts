import { setImmediate as nextTurn } from 'node:timers/promises';
import { BatchSpanProcessor, TracerProvider } from '@opentelemetry/sdk-trace';
import { ApidepthExporter } from '../../../src/export/apidepth/exporter';
import { API_KEY } from './strict-collector';

export const callAttributes = (overrides = {}) => ({
  'apidepth.vendor': 'stripe',
  'apidepth.outcome': 'success',
  'url.template': '/v1/charges/:id',
  'http.request.method': 'GET',
  'http.response.status_code': 200,
  ...overrides,
});

/** The exporter behind a batch processor with its default sizes, as `traceExporter` sets it up. */
export function exportingTo(collectorUrl: string, options = {}, providerOptions = {}) {
  const failures: { error: any; details: any }[] = [];
  const exporter = new ApidepthExporter({
    apiKey: API_KEY,
    collectorUrl,
    onFlushError: (error, details) => void failures.push({ error, details }),
    ...options,
  });
  const provider = new TracerProvider({
    spanProcessors: [new BatchSpanProcessor({ exporter })],
    ...providerOptions,
  });
  const tracer = provider.getTracer('test');
  let serial = 0;
  const call = (overrides = {}) => tracer.startSpan('call', { attributes: callAttributes(overrides) }).end();

  /** Makes calls that can be told apart by `rl_remaining`, no faster than `perSecond`. */
  async function numberedCalls(count: number, perSecond = Infinity) {
    const startedAt = performance.now();
    for (let made = 0; made < count; made++) {
      call({ 'apidepth.ratelimit.remaining': serial++ });
      if (made % 20 > 0) continue;
      do await nextTurn();
      while (performance.now() - startedAt < (made * 1000) / perSecond);
    }
  }
  return { exporter, provider, tracer, failures, call, numberedCalls };
}

export const serialsOf = (events: any[]) => events.map((event) => event.rl_remaining).sort((a, b) => a - b);
export const serialsUpTo = (count: number) => Array.from({ length: count }, (_, serial) => serial);
