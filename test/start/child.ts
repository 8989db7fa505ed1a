import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { API_KEY, startStrictCollector } from '../export/apidepth/strict-collector';
import { startOtlpReceiver } from '../support/otlp-receiver';
import { startHttpServer } from '../support/server';
import { until } from '../support/until';

export const REGISTER = ['--require', 'apidepth-otel/register'];
export const app = (name: string) => join(__dirname, 'apps', name);

const PRELUDE = `const call = require('./test/start/apps/call.cjs');
  const { startApidepth } = require('apidepth-otel/sdk');
  const { trace } = require('@opentelemetry/api');`;
export const script = (body: string) => ['-e', `${PRELUDE} (async () => { ${body} })()`];
export const ONE_CALL = [...REGISTER, ...script('await call()')];
export const QUIET = { code: 0, signal: null, stdout: '', stderr: '' };

/** Starts Node in the repository, with no variable but those given. */
export function startNode(args: string[], env: Record<string, string | undefined> = {}) {
  const child = spawn(process.execPath, args, {
    cwd: join(__dirname, '..', '..'),
    env,
    timeout: 50_000,
    killSignal: 'SIGKILL',
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => (output.stdout += chunk));
  child.stderr.on('data', (chunk) => (output.stderr += chunk));
  return {
    child,
    printed: (text: string) =>
      until(() => output.stdout.includes(text) && output.stdout, `"${text}" on stdout`, 15_000),
    ended: once(child, 'close').then(([code, signal]) => ({ code, signal, ...output })),
  };
}

export const runNode = (...args: Parameters<typeof startNode>) => startNode(...args).ended;

/** A vendor and both kinds of backend, with the variables that point a process at each. */
export async function startWorld() {
  const vendor = await startHttpServer(({ url }, response) => url === '/held' || response.end('{}'));
  const otlp = await startOtlpReceiver();
  const collector = await startStrictCollector();
  const caches = mkdtempSync(join(tmpdir(), 'caches-'));
  const base = {
    VENDOR_URL: `http://127.0.0.1:${vendor.port}/orders/12345?token=hunter2`,
    APIDEPTH_EXTRA_VENDORS: `acme=127.0.0.1:${vendor.port}`,
    XDG_CACHE_HOME: caches,
  };
  const toOtlp = { ...base, OTEL_EXPORTER_OTLP_ENDPOINT: otlp.url, OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json' };
  const toApidepth = { ...base, APIDEPTH_API_KEY: API_KEY, APIDEPTH_COLLECTOR_URL: collector.url };
  return {
    otlp,
    collector,
    env: { base, toOtlp, toApidepth, toBoth: { ...toOtlp, ...toApidepth } },
    vendorSpans: () => otlp.spans.filter((span) => span.attributes['apidepth.vendor']),
    async close() {
      rmSync(caches, { recursive: true });
      await Promise.all([vendor.close(), otlp.close(), collector.close()]);
    },
  };
}

export type World = Awaited<ReturnType<typeof startWorld>>;

export async function startRefusingPort() {
  const server = await startHttpServer(() => {});
  await server.close();
  return { port: server.port, close: async () => {} };
}

/** A port on which a connect gets no answer at all: its listener never accepts, and its backlog is full. */
export async function startBlackHole() {
  const listener = startNode([
    '-e',
    `const server = net.createServer().listen({ port: 0, host: '127.0.0.1', backlog: 1 }, () => {
      fs.writeSync(1, String(server.address().port));
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    })`,
  ]);
  const port = Number((await once(listener.child.stdout, 'data'))[0]);
  const fillers = [1, 2, 3].map(() => connect(port, '127.0.0.1').on('error', () => {}));
  await sleep(50);
  return {
    port,
    async close() {
      for (const filler of fillers) filler.destroy();
      listener.child.kill('SIGKILL');
      await listener.ended;
    },
  };
}

/** Runs each case in a world of its own, side by side. */
export function inWorlds<Case>(cases: readonly Case[], test: (each: Case, world: World) => Promise<unknown>) {
  return Promise.all(
    cases.map(async (each) => {
      const world = await startWorld();
      await test(each, world).finally(() => world.close());
    }),
  );
}

/** How many calls each report at exit counts. */
export const reportedCalls = (stderr: string) =>
  [...stderr.matchAll(/^apidepth-otel: (\d+|no vendor) calls?/gm)].map(([, count]) => Number(count) || 0);
