// A stand-in for Apidepth's collector that rejects whatever its public SDKs would not send.
import assert from 'node:assert/strict';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { json } from 'node:stream/consumers';
import { startHttpServer, startHttpsServer } from '../../support/server';

export const API_KEY = 'apd_live_5ecretKey0123456789';

// On a machine behind a proxy, the exporter would otherwise ask that for this server.
process.env.no_proxy = `${process.env.no_proxy ?? process.env.NO_PROXY ?? ''},example.test`.replace(/^,/, '');

const REQUIRED = [
  'vendor',
  'endpoint',
  'method',
  'status',
  'outcome',
  'duration_ms',
  'cold_start',
  'env',
  'ts',
];
const QUOTA = ['rl_remaining', 'rl_limit', 'rl_reset_at'];
const STATUS_CLASS = { success: 2, client_error: 4, server_error: 5 };

function assertOnlyKeys(object, required: string[], optional: string[] = []) {
  const keys = Object.keys(object).filter((key) => !optional.includes(key));
  assert.deepEqual(keys.sort(), [...required].sort());
}

function checkEvent(event) {
  assertOnlyKeys(event, REQUIRED, [...QUOTA, 'error_class', 'model_name', 'test']);
  for (const key of ['vendor', 'endpoint', 'env']) assert.match(event[key], /./);
  assert.match(event.method, /^[A-Z-]+$/);
  assert.ok(event.status === null || Number.isInteger(event.status), 'status');
  if (event.outcome in STATUS_CLASS)
    assert.equal(Math.floor(event.status / 100), STATUS_CLASS[event.outcome]);
  else assert.match(event.outcome, /^(timeout|unknown)$/);
  assert.ok(Number.isInteger(event.duration_ms) && event.duration_ms >= 0, 'duration_ms');
  assert.equal(typeof event.cold_start, 'boolean');
  assert.ok(Number.isInteger(event.ts) && Math.abs(event.ts - Date.now()) < 600_000, 'ts');
  for (const key of QUOTA) assert.ok(!(key in event) || Number.isInteger(event[key]), key);
  assert.equal('error_class' in event, event.outcome === 'timeout', 'error_class');
  assert.equal(event.test, event.vendor === 'apidepth-test' ? true : undefined);
}

function checkBody(request: IncomingMessage, body) {
  assert.equal(request.headers['content-type'], 'application/json');
  assertOnlyKeys(body, ['batch', 'sdk'], ['extra_vendors']);
  assertOnlyKeys(body.sdk, ['name', 'version', 'node_version', 'node_platform']);
  assert.ok(body.batch.length >= 1 && body.batch.length <= 100, 'batch size');
  body.batch.forEach(checkEvent);
  if (!('extra_vendors' in body)) return;
  assert.notDeepEqual(body.extra_vendors, {});
  for (const host of Object.values(body.extra_vendors)) assert.match(host as string, /^[\w.-]+$/);
}

/** Answers in the collector's place and returns true, or returns false to let the request through. */
type Fault = (response: ServerResponse, attempt: number) => unknown;

export async function startStrictCollector({ tls = false } = {}) {
  const state = {
    events: [] as any[],
    bodies: [] as any[],
    violations: [] as string[],
    /** When each POST came, accepted or not. */
    attempts: [] as number[],
    eventSockets: new Set(),
    registryRequests: 0,
    fault: undefined as Fault | undefined,
    registry: ((response) => response.writeHead(404).end()) as (response: ServerResponse) => unknown,
  };

  async function handle(request: IncomingMessage, response: ServerResponse) {
    const route = `${request.method} ${request.url}`;
    if (request.headers.authorization !== `Bearer ${API_KEY}`) {
      return response.writeHead(401).end(`Unknown key: ${request.headers.authorization}`);
    }
    if (route === 'GET /v1/registry') {
      state.registryRequests++;
      return state.registry(response);
    }
    const body: any = await json(request).catch(() => undefined);
    if (!request.complete) return;
    state.eventSockets.add(request.socket);
    try {
      assert.equal(route, 'POST /v1/events');
      checkBody(request, body);
    } catch (error) {
      state.violations.push(String(error));
      return response.writeHead(422).end();
    }
    const attempt = state.attempts.push(performance.now());
    if (await state.fault?.(response, attempt)) return;
    state.bodies.push(body);
    state.events.push(...body.batch);
    response.writeHead(202).end();
  }

  const server = await (tls ? startHttpsServer : startHttpServer)(handle);
  const { port } = server;
  const url = tls ? `https://collector.example.test:${port}` : `http://127.0.0.1:${port}`;
  return Object.assign(state, {
    url,
    port,
    async close() {
      await server.close();
      assert.deepEqual(state.violations, []);
    },
  });
}

export type StrictCollector = Awaited<ReturnType<typeof startStrictCollector>>;
