import type { TracerProvider } from '@opentelemetry/api';
import type { Stop } from '../../base/hooks';
import type { ApidepthOptions } from '../../config/options';
import { ApidepthSpanProcessor } from '../../spans/span-processor';
import { sentryClient } from '../../spans/tracers/sentry';
import { warnOnce } from '../../base/warn';
import { addProcessors, exportersOf, processorsOf, type SpanProcessor } from './processors';

export type Feed = Omit<SpanProcessor, 'shutdown'>;

export interface JoinedTracer {
  readonly provider: TracerProvider;
  /** False for Sentry's and Datadog's, which know nothing of the destinations that we were given. */
  readonly replacesOurs: boolean;
  readonly leave?: Stop;
}

// Each is known by its methods, because it may come from another copy of its package, or a minified bundle.
const isApidepthExporter = (exporter: object): boolean => 'enqueue' in exporter && 'stats' in exporter;
const isSentryExporter = (exporter: object): boolean => 'flush' in exporter && 'clear' in exporter;

function asProcessor(feed: Feed): SpanProcessor {
  const forceFlush = (): Promise<void> => feed.forceFlush();
  return { onStart() {}, onEnd: (span) => feed.onEnd(span), forceFlush, shutdown: forceFlush };
}

/** Adds to the application's provider what it lacks of our processor and the feed. */
export function joinTracer(provider: TracerProvider, options: ApidepthOptions, feed?: Feed): JoinedTracer {
  const processors = processorsOf(provider);
  if (!processors) {
    if (!sentryClient() && !('_ddtrace' in globalThis)) {
      warnOnce(
        "The application's tracer provider takes no span processor, so the spans of other instrumentations keep their URLs. Add new ApidepthSpanProcessor() where the provider is made.",
      );
    }
    return { provider, replacesOurs: false };
  }

  const exporters = exportersOf(processors);
  const replacesOurs = exporters.length !== 1 || !exporters.every(isSentryExporter);
  const ours: SpanProcessor[] = [];
  if (!processors.some((each) => each instanceof ApidepthSpanProcessor))
    ours.push(new ApidepthSpanProcessor(options));
  if (feed && replacesOurs && !exporters.some(isApidepthExporter)) ours.push(asProcessor(feed));
  return { provider, replacesOurs, leave: addProcessors(processors, ours) };
}
