// The ways to start a program that are compared. Each exports for real, to the benchmark's sink.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { childProject } from '../test/support/child-project';

export const program = (name: string): string => join(__dirname, 'programs', name);

const OURS = ['--import', 'apidepth-otel/register'];
const STOCK = ['--require', program('stock.cjs')];

let agents: Promise<string> | undefined;

async function agent(file: string): Promise<string[]> {
  agents ??= childProject(
    { '@sentry/node': '11.27.0', 'dd-trace': '6.24.0' },
    {
      'sentry.cjs': `require('@sentry/node').init({ dsn: process.env.BENCH_DSN, tracesSampleRate: 1, sendClientReports: false });`,
      'datadog.cjs': `require('dd-trace').init();`,
    },
  );
  return ['--import', pathToFileURL(join(await agents, file)).href];
}

export const PRELOADS = {
  bare: async () => [],
  stock: async () => STOCK,
  ours: async () => OURS,
  both: async () => [...STOCK, ...OURS],
  sentry: () => agent('sentry.cjs'),
  datadog: () => agent('datadog.cjs'),
};

export type Subject = keyof typeof PRELOADS;

export function variablesOf(subject: Subject, sinkPort: number): Record<string, string> {
  const sink = `http://127.0.0.1:${sinkPort}`;
  if (subject === 'bare') return {};
  if (subject === 'sentry') return { BENCH_DSN: `http://key@127.0.0.1:${sinkPort}/1` };
  if (subject !== 'datadog')
    return { OTEL_EXPORTER_OTLP_ENDPOINT: sink, OTEL_METRICS_EXPORTER: 'otlp', OTEL_LOGS_EXPORTER: 'none' };
  return {
    DD_TRACE_AGENT_URL: sink,
    DD_INSTRUMENTATION_TELEMETRY_ENABLED: 'false',
    DD_REMOTE_CONFIGURATION_ENABLED: 'false',
    DD_CRASHTRACKING_ENABLED: 'false',
    DD_TRACE_STARTUP_LOGS: 'false',
  };
}
