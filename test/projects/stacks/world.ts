// What the tests of other people's stacks share: a vendor, every kind of backend, and an application that calls.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { API_KEY, startStrictCollector } from '../../export/apidepth/strict-collector';
import { forEachTest } from '../../support/each-test';
import { startOtlpReceiver } from '../../support/otlp-receiver';
import { startScriptedVendor } from '../../support/scripted-vendor';

export const REGISTER = ['--import', 'apidepth-otel/register'];

const NODE_PACKAGE = `node-${process.platform}-${process.arch}`;
const IS_RECENT = Number.parseInt(process.versions.node) >= 24;

/** For packages that need a newer Node than the suite may run on. */
export const RECENT_NODE = IS_RECENT ? {} : { [NODE_PACKAGE]: '24.21.0' };
export const recentNode = (project: string) =>
  IS_RECENT ? process.execPath : join(project, 'node_modules', NODE_PACKAGE, 'bin/node');

export const SHARED_FILES = {
  'loopback.cjs': `
    require('node:dns').lookup = (_name, options, done = options) =>
      process.nextTick(() => (options.all ? done(null, [{ address: '127.0.0.1', family: 4 }]) : done(null, '127.0.0.1', 4)));`,
  // Calls to one path at once, some sent late, and then each way to fail.
  'rough-calls.cjs': `
    const url = (query) => process.env.CHARGE_URL + query;
    const byFetch = (query, init) => fetch(url(query), init).then((reply) => reply.text()).catch(() => {});
    const byHttp = (query, options = {}) => new Promise((resolve) => {
      const request = require('node:http').request(url(query), options, (reply) => reply.resume().on('close', resolve));
      setTimeout(() => request.end(), 5);
      request.on('error', resolve);
    });
    module.exports = () => Promise.all([byFetch, byHttp].map(async (call) => {
      await Promise.all([call(''), call('act=drip')]);
      await call('act=reset');
      await call('act=stall', { signal: AbortSignal.timeout(200) });
    }));`,
  // One call succeeds through fetch, and one is throttled through node:http.
  'calls.cjs': `
    module.exports = async () => {
      await (await fetch(process.env.CHARGE_URL)).text();
      await new Promise((resolve) =>
        require('node:http').get(process.env.CHARGE_URL + 'status=429', (reply) => reply.resume().on('end', resolve)));
    };`,
};

async function startWorld() {
  const vendor = await startScriptedVendor('http');
  const otlp = await startOtlpReceiver();
  const collector = await startStrictCollector();
  const caches = mkdtempSync(join(tmpdir(), 'caches-'));
  const env = {
    CHARGE_URL: vendor.charge(),
    BACKEND_URL: otlp.url,
    XDG_CACHE_HOME: caches,
    OTEL_NODE_RESOURCE_DETECTORS: 'none',
    OTEL_LOGS_EXPORTER: 'none',
  };
  return {
    vendor,
    otlp,
    collector,
    env,
    toOtlp: { OTEL_EXPORTER_OTLP_ENDPOINT: otlp.url, OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json' },
    toApidepth: { APIDEPTH_API_KEY: API_KEY, APIDEPTH_COLLECTOR_URL: collector.url },

    /** Runs Node to its end, which must be a good one, with nothing said by us. */
    async run(node: string, cwd: string, args: string[], more = {}, said = /^$/) {
      const options = { cwd, env: { ...env, ...more }, timeout: 40_000, killSignal: 'SIGKILL' as const };
      const result = await promisify(execFile)(node, ['--require', './loopback.cjs', ...args], options);
      const ours = result.stderr.split('\n').filter((line) => /apidepth|vendor call/i.test(line));
      assert.match(ours.join('\n'), said);
      return result;
    },

    async close() {
      rmSync(caches, { recursive: true });
      await Promise.all([vendor.close(), otlp.close(), collector.close()]);
    },
  };
}

export const useWorld = () => forEachTest(startWorld, (world) => world.close());

/** `spans` are all that a backend has for the two calls of `calls.cjs`. */
export function assertTwoCleanCalls(spans: { attributes: Record<string, unknown> }[]) {
  assert.deepEqual(
    spans
      .map(({ attributes }) => [attributes['url.template'], attributes['apidepth.outcome']].join(' '))
      .sort(),
    ['/v1/charges/:id rate_limited', '/v1/charges/:id success'],
  );
  assert.doesNotMatch(JSON.stringify(spans), /SECRET/);
  // Only the instrumentation can know this.
  for (const { attributes } of spans) assert.ok('apidepth.timing.ttfb_ms' in attributes);
}

/** `spans` are all that a backend has for the calls of `rough-calls.cjs`. */
export function assertRoughCalls(spans: { attributes: Record<string, unknown> }[]) {
  assert.deepEqual(
    spans.map(({ attributes }) => String(attributes['apidepth.outcome'])).sort(),
    ['network_error', 'success', 'success', 'timeout'].flatMap((outcome) => [outcome, outcome]),
  );
  assert.doesNotMatch(JSON.stringify(spans), /SECRET/);
}

export const clientSpans = (spans: any[]) => spans.filter(({ kind }) => kind === 3);

/** The calls are also children of the span `checkout`. */
export function assertTracedCalls(spans: any[]) {
  const calls = clientSpans(spans);
  assertTwoCleanCalls(calls);
  const parent = spans.find(({ name }) => name === 'checkout');
  assert.deepEqual(
    calls.map(({ parentSpanId }) => parentSpanId),
    [parent.spanId, parent.spanId],
  );
}

/** How many calls the latest export of `apidepth.call.duration` counts. */
export function countedCalls(metrics: any[]): number {
  const metric = metrics.findLast(({ name }) => name === 'apidepth.call.duration');
  const points = (metric?.histogram ?? metric?.exponentialHistogram)?.dataPoints ?? [];
  return points.reduce((sum, { count }) => sum + Number(count), 0);
}
