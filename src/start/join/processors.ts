// From SDK 2 on, a running provider has no method to add a span processor. This file alone reaches inside it, for
// the list that it goes through for each span.
import type { Context, Span, TracerProvider } from '@opentelemetry/api';
import type { Stop } from '../../base/hooks';

export interface SpanProcessor {
  onStart(span: Span, parent: Context): void;
  onEnd(span: never): void;
  forceFlush(): Promise<void>;
  shutdown(): Promise<void>;
}

type Installed = SpanProcessor & { readonly _exporter?: object };

interface ProviderInternals {
  readonly _activeSpanProcessor?: { readonly _spanProcessors?: unknown };
  /** Its name in SDK 1. */
  readonly activeSpanProcessor?: { readonly _spanProcessors?: unknown };
}

/** Undefined for a provider that is not the SDK's. */
export function processorsOf(provider: TracerProvider): Installed[] | undefined {
  const { _activeSpanProcessor, activeSpanProcessor } = provider as ProviderInternals;
  const list = (_activeSpanProcessor ?? activeSpanProcessor)?._spanProcessors;
  return Array.isArray(list) ? list : undefined;
}

export const exportersOf = (processors: readonly Installed[]): object[] =>
  processors.flatMap(({ _exporter }) => _exporter ?? []);

/** Puts `ours` before the application's, which then see only clean spans. */
export function addProcessors(processors: Installed[], ours: readonly SpanProcessor[]): Stop {
  processors.unshift(...ours);
  return () => {
    for (const processor of ours.filter((each) => processors.includes(each)))
      processors.splice(processors.indexOf(processor), 1);
  };
}
