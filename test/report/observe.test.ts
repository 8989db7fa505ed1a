import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { trackVendorCall } from '../../src';
import { createNoopMeter } from '@opentelemetry/api';
import { resolveOptions } from '../../src/config/options';
import { OtelRecorder } from '../../src/record/otel-recorder';
import { observe } from '../../src/report/observe';
import { startHttpServer } from '../support/server';
import { until } from '../support/until';

type Server = Awaited<ReturnType<typeof startHttpServer>>;

const REPLY_MS = 20;

describe('what a watched thread tells the report', () => {
  let vendor: Server, other: Server, application: Server;
  let handle: () => unknown;
  let seen: any[];
  let stop: () => void;

  const urlOf = ({ port }: Server) => `http://127.0.0.1:${port}`;
  const get = (path: string, init = {}, server = vendor) =>
    fetch(urlOf(server) + path, init).then((reply) => reply.text());
  const all = (key: string) => seen.flatMap((each) => each[key] ?? []);

  async function inboundOf(handler: () => unknown) {
    handle = handler;
    seen = [];
    await get('/orders/7', {}, application);
    return until(() => all('inbound')[0], 'the inbound request');
  }
  async function inRow(...calls: (string | (() => unknown))[]) {
    for (const call of calls) await (typeof call === 'string' ? get(call) : call());
  }

  before(async () => {
    vendor = await startHttpServer(({ url }, response) => {
      const status = { '/moved': 302, '/broken': 503 }[url!] ?? 200;
      setTimeout(() => response.writeHead(status, { location: '/there' }).end(), REPLY_MS);
    });
    other = await startHttpServer((_, response) => response.writeHead(404).end());
    application = await startHttpServer(
      (_, response) => void Promise.resolve(handle()).then(() => response.end()),
    );
    // An instrumentation that an earlier test has switched off would silence trackVendorCall.
    const recorder = new OtelRecorder(resolveOptions());
    recorder.writeTo(recorder.tracer, createNoopMeter());
    recorder.stop();
    const options = {
      extraVendors: { acme: `127.0.0.1:${vendor.port}` },
      ignoredHosts: [`127.0.0.1:${application.port}`, `127.0.0.1:${other.port}/hidden`],
    };
    ({ stop } = observe(options, (observation: any) => {
      // The other servers are in this process too.
      if (!observation.inbound || observation.inbound.route === 'GET /orders/:id') seen.push(observation);
    }));
  });
  after(async () => {
    stop();
    await Promise.all([vendor, other, application].map((server) => server.close()));
  });

  it('tells of a request without calls', async () => {
    const { route, waitMs, serial } = await inboundOf(() => {});
    assert.deepEqual([route, waitMs, serial, seen.length], ['GET /orders/:id', 0, undefined, 1]);
  });

  it('joins calls, attributions and their request by ids, and tells of the request last', async () => {
    const inbound = await inboundOf(async () => {
      await trackVendorCall({ vendor: 'firestore', operation: 'get' }, () => sleep(1));
      void get('/left-running');
    });
    const calls = seen.filter((each) => each.vendor);
    assert.equal(new Set([inbound.id, ...calls.map(({ id }) => id)]).size, 3);
    assert.deepEqual(
      all('attribution').map((each) => [each.callId, each.inbound, each.route]),
      calls.map(({ id }) => [id, inbound.id, 'GET /orders/:id']),
    );
    assert.deepEqual(seen.at(-1), { inbound });
    assert.ok(inbound.waitMs <= inbound.durationMs);
  });

  it('counts the wait for calls at once only once', async () => {
    const { waitMs, serial } = await inboundOf(() =>
      Promise.all(['/a', '/b', '/c'].map((path) => get(path))),
    );
    const times = seen.flatMap(({ durationMs }) => durationMs ?? []);
    assert.ok(waitMs > Math.max(...times) - 0.001 && waitMs < times[0] + times[1] + times[2]);
    assert.equal(serial, undefined);
  });

  it('says what reads in a row could save', async () => {
    const { waitMs, serial } = await inboundOf(() => inRow('/a', '/b', '/c'));
    const times = seen.flatMap(({ durationMs }) => durationMs ?? []);
    const sum = times[0] + times[1] + times[2];
    assert.deepEqual([serial.count, serial.vendor], [3, 'acme']);
    assert.ok(
      Math.abs(waitMs - sum) < 0.001 && Math.abs(serial.savableMs - sum + Math.max(...times)) < 0.001,
    );
  });

  const post = (path: string) => () => get(path, { method: 'POST' });
  for (const [what, calls] of Object.entries({
    writes: [post('/a'), post('/b'), post('/c')],
    'reads around a write': ['/a', '/b', post('/c'), '/d'],
    pages: ['/a', '/a?page=2', '/a?page=3'],
    polling: ['/a', '/b', '/a', '/b'],
    retries: ['/broken', '/broken', '/a', '/b'],
    'a redirect': ['/moved', '/a'],
  })) {
    it(`sees no serial reads in ${what}`, async () => {
      assert.equal((await inboundOf(() => inRow(...calls))).serial, undefined);
    });
  }

  it("tells of another host's calls apart, masked, unless they are ignored", async () => {
    const inbound = await inboundOf(async () => {
      for (const path of ['/people/zoe@example.com?key=zoe', '/hidden/1']) await get(path, {}, other);
    });
    const name = `127.0.0.1:${other.port}`;
    const [host, { otherCall }, { attribution }, ...rest] = seen;
    assert.deepEqual([host, otherCall.vendor, otherCall.status, rest], [name, name, 404, [{ inbound }]]);
    assert.deepEqual([attribution.callId, attribution.inbound], [otherCall.id, inbound.id]);
    assert.equal(inbound.waitMs, 0);
    assert.doesNotMatch(JSON.stringify(seen), /zoe/);
  });
});
