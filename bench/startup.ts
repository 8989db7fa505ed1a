import { execFileSync } from 'node:child_process';
import { median } from './calls';

const PROCESSES = 21;

// The peer is loaded first, so what is timed is what we add to it.
const SCRIPT = `
  const { performance } = require('node:perf_hooks');
  const start = performance.now();
  require('@opentelemetry/instrumentation');
  const peerLoaded = performance.now();
  const { ApidepthInstrumentation, ApidepthSpanProcessor } = require('apidepth-otel');
  new ApidepthInstrumentation();
  new ApidepthSpanProcessor();
  const oursMs = performance.now() - peerLoaded;
  console.log(JSON.stringify({ peerMs: peerLoaded - start, oursMs }));
`;

export function measureStartup(): { peerMs: number; oursMs: number } {
  const runs = Array.from({ length: PROCESSES }, () =>
    JSON.parse(execFileSync(process.execPath, ['-e', SCRIPT], { encoding: 'utf8' })),
  );
  return { peerMs: median(runs.map((run) => run.peerMs)), oursMs: median(runs.map((run) => run.oursMs)) };
}
