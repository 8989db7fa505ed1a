// NodeSDK builds the exporters that the OTEL_* variables describe only when it is given no span processors,
// and has no way to add one later, to flush, or to learn how an export went. This file alone reaches inside it
// for those. The fields are the same from SDK 2.1 to 3.1, and a missing one is an error, not silence.
import type { Server } from 'node:net';
import type { MeterProvider, TracerProvider } from '@opentelemetry/api';
import type { NodeSDKConfiguration } from '@opentelemetry/sdk-node';
import { warnOnce } from '../warn';
import { type Exporters, type Signal, endpointProblem, variable } from './destinations';
import { makeUnobtrusive } from './scrape-server';

/** Leaves room for an export that is under way and a last flush, within the 5 s of an exit. */
export const DEFAULT_OTLP_TIMEOUT_MS = 3500;

const UNSUPPORTED = 'this version of @opentelemetry/sdk-node is not supported';

export type SpanProcessor = NonNullable<NodeSDKConfiguration['spanProcessors']>[number];

export interface PushExporter {
  export(items: unknown, done: (result: { code: number; error?: Error }) => void): void;
}

interface NamedExporter {
  readonly signal: Signal;
  readonly name: string;
  readonly exporter: PushExporter;
}

interface ExporterOwner {
  _exporter?: PushExporter;
}

interface Flushable {
  forceFlush(): Promise<void>;
}

interface SdkInternals {
  _tracerProvider?: TracerProvider &
    Flushable & { _activeSpanProcessor?: { _spanProcessors?: (SpanProcessor & ExporterOwner)[] } };
  _meterProvider?: MeterProvider &
    Flushable & {
      _sharedState?: { metricCollectors?: { _metricReader?: ExporterOwner & { _server?: Server } }[] };
    };
}

export interface Providers {
  readonly tracerProvider: TracerProvider & Flushable;
  readonly meterProvider: (MeterProvider & Flushable) | undefined;
  readonly pushExporters: readonly NamedExporter[];
  shutdown(): Promise<void>;
}

function withEnvironment<T>(overrides: Record<string, string>, run: () => T): T {
  const originals = Object.keys(overrides).map((name) => [name, process.env[name]] as const);
  Object.assign(process.env, overrides);
  try {
    return run();
  } finally {
    for (const [name, value] of originals) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  }
}

function usable(signal: Signal, exporters: Exporters): readonly string[] {
  const problem = exporters[signal].includes('otlp') && endpointProblem(signal);
  if (!problem) return exporters[signal];
  warnOnce(problem);
  return exporters[signal].filter((name) => name !== 'otlp');
}

/** The SDK makes one processor or reader for each name, in order. Prometheus's has no exporter. */
function exportersIn(
  signal: Signal,
  names: readonly string[],
  owners: (ExporterOwner | undefined)[],
): NamedExporter[] {
  return names.flatMap((name, index) => {
    const exporter = owners[index]?._exporter;
    if (!exporter && name !== 'prometheus') throw new Error(UNSUPPORTED);
    return exporter ? [{ signal, name, exporter }] : [];
  });
}

/** Starts the SDK and registers it globally. `processors` come before those of the exporters. */
export function startProviders(exporters: Exporters, processors: SpanProcessor[]): Providers {
  // Loaded here, because it takes some hundred milliseconds and a process may have no destination.
  const { NodeSDK }: typeof import('@opentelemetry/sdk-node') = require('@opentelemetry/sdk-node');
  const traces = usable('traces', exporters);
  const metrics = usable('metrics', exporters);
  const environment = {
    OTEL_TRACES_EXPORTER: traces.join(',') || 'none',
    OTEL_METRICS_EXPORTER: metrics.join(',') || 'none',
    OTEL_LOGS_EXPORTER: 'none',
    OTEL_EXPORTER_OTLP_TIMEOUT: variable('OTEL_EXPORTER_OTLP_TIMEOUT') ?? String(DEFAULT_OTLP_TIMEOUT_MS),
    // Without `process`, which exports the command line and whatever secret is on it.
    OTEL_NODE_RESOURCE_DETECTORS: variable('OTEL_NODE_RESOURCE_DETECTORS') ?? 'host,os,serviceinstance,env',
  };
  const sdk = withEnvironment(environment, () => {
    const started = new NodeSDK(traces.length > 0 ? {} : { spanProcessors: processors });
    started.start();
    return started;
  });

  const { _tracerProvider: tracerProvider, _meterProvider: meterProvider } = sdk as unknown as SdkInternals;
  const installed = tracerProvider?._activeSpanProcessor?._spanProcessors;
  if (!tracerProvider || !installed) throw new Error(UNSUPPORTED);
  const readers =
    meterProvider?._sharedState?.metricCollectors?.map(({ _metricReader }) => _metricReader) ?? [];
  const pushExporters = [
    ...exportersIn('traces', traces, installed),
    ...exportersIn('metrics', metrics, readers),
  ];
  for (const reader of readers) if (reader?._server) makeUnobtrusive(reader._server);
  if (traces.length > 0) installed.unshift(...processors);

  return { tracerProvider, meterProvider, pushExporters, shutdown: () => sdk.shutdown() };
}
