import assert from 'node:assert/strict';
import { once } from 'node:events';
import http, { request as requestTakenEarly } from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket, WebSocketServer } from 'ws';
import { startScriptedVendor, useScriptedVendor } from '../support/scripted-vendor';
import { startHttpServer } from '../support/server';
import { durationMs, INSTRUMENTED_SETUPS, useTelemetry } from '../support/telemetry';
import { until } from '../support/until';

const read = async (request: http.ClientRequest) => text((await once(request, 'response'))[0]);
const failure = async (request: http.ClientRequest) => (await once(request, 'error'))[0];

for (const setup of INSTRUMENTED_SETUPS) {
  describe(`node:http, ${setup}`, () => {
    const telemetry = useTelemetry(setup, { options: { extraVendors: { local: '[::1]' } } });
    const vendor = useScriptedVendor('http');
    const stripe = (more = {}) => ({
      host: 'api.stripe.com',
      port: vendor.port,
      path: '/v1/charges',
      ...more,
    });

    it('sees a function that was imported before the instrumentation', async () => {
      await read(requestTakenEarly(vendor.charge()).end());
      await telemetry.expectCall({ 'url.full': `${vendor.origin()}/v1/charges/:id` });
    });

    it('sees a request with no agent, and one whose headers are an array', async () => {
      const createConnection = () => net.connect(vendor.port, '127.0.0.1');
      const headers = ['Host', `api.openai.com:${vendor.port}`, 'X-Stainless-Retry-Count', '1'];
      await read(http.get(stripe({ createConnection })));
      await read(http.get(stripe({ host: 'api.openai.com', headers })));
      await read(http.get(stripe({ host: 'api.openai.com', headers, createConnection })));
      const counts = (await telemetry.expectSpans(3)).map(
        (span) => span.attributes['http.request.resend_count'],
      );
      // instrumentation-http turns an array of headers into an object keyed by index.
      if (setup === 'alone') assert.deepEqual(counts, [undefined, 1, 1]);
    });

    it('takes the vendor from the Host header of a request to an address', async () => {
      await read(http.get(stripe({ host: '127.0.0.1', headers: { host: 'API.Stripe.com.' } })));
      await telemetry.expectCall({ 'server.address': 'api.stripe.com', 'url.template': '/v1/charges' });
    });

    for (const path of ['//v1/charges', '/v1/%E0%A4%A', '/v1/%', '*']) {
      it(`records the path ${path}`, async () => {
        await read(http.get(stripe({ path, method: 'OPTIONS' })));
        await telemetry.expectCall({ 'apidepth.vendor': 'stripe', 'http.response.status_code': 200 });
      });
    }

    it('records an IPv6 literal', async () => {
      const createConnection = () => net.connect(vendor.port, '127.0.0.1');
      await read(http.get('http://[::1]:8080/status', { createConnection }));
      await telemetry.expectCall({ 'server.address': '::1', 'url.full': 'http://[::1]:8080/status' });
    });

    it('bounds the method', async () => {
      await read(http.get(stripe({ method: 'PURGE' })));
      assert.equal(
        (await telemetry.expectCall({ 'http.request.method': '_OTHER' })).name,
        'HTTP /v1/charges',
      );
    });

    it('records no call when request() throws', async () => {
      assert.throws(() => http.get(stripe({ headers: { 'x-key': 'a\nb' } })), { code: 'ERR_INVALID_CHAR' });
      assert.throws(() => http.get(stripe({ port: 70000 })), { code: 'ERR_SOCKET_BAD_PORT' });
      await sleep(10);
      assert.deepEqual(
        telemetry.spans.filter((span) => 'apidepth.outcome' in span.attributes),
        [],
      );
      assert.equal(telemetry.open.size, 0);
      assert.deepEqual(await telemetry.points('apidepth.call.active'), []);
    });

    it('leaves Node to discard the body when nobody listens for the response', async () => {
      const agent = new http.Agent({ keepAlive: true });
      await once(http.get(vendor.charge('act=large'), { agent }), 'close');
      assert.equal(Object.keys(agent.freeSockets).length, 1);
      await telemetry.expectCall({ 'apidepth.outcome': 'success' });
    });

    it('ends a call whose whole body waits unread, and keeps the bytes for a late reader', async () => {
      const [response] = await once(http.get(vendor.charge()), 'response');
      const span = await telemetry.expectCall({ 'apidepth.outcome': 'success' });
      assert.ok(durationMs(span) - span.attributes['apidepth.timing.ttfb_ms'] < 1);
      assert.equal(await text(response), '{}');
    });

    it('records the final status after 100 Continue', async () => {
      const request = http.request(vendor.charge('status=201'), {
        method: 'POST',
        headers: { expect: '100-continue' },
      });
      await read(request.on('continue', () => request.end('body')));
      await telemetry.expectCall({ 'http.response.status_code': 201 });
    });

    it('records a reply that comes before the request has ended', async () => {
      const request = http.request(vendor.charge('status=413'), { method: 'POST' }).on('error', () => {});
      request.write('the first part');
      await read(request);
      await telemetry.expectCall({ 'http.response.status_code': 413 });
    });

    it('does not take a timeout event for a timeout', async () => {
      const request = http.get(vendor.charge('delay=80'), { timeout: 10, agent: false });
      await Promise.all([once(request, 'timeout'), read(request)]);
      await telemetry.expectCall({ 'apidepth.outcome': 'success' });
    });

    it('does not take a later destroy() for a timeout either', async () => {
      const request = http.get(vendor.charge('act=stall'), { timeout: 10, agent: false });
      await once(request, 'timeout');
      await sleep(20);
      await failure(request.destroy());
      await telemetry.expectCall({ 'apidepth.outcome': 'cancelled' });
    });

    it('takes AbortSignal.timeout for a timeout', async () => {
      await failure(http.get(vendor.charge('act=stall'), { signal: AbortSignal.timeout(30) }));
      await telemetry.expectCall({ 'apidepth.outcome': 'timeout', 'error.type': 'TimeoutError' });
    });

    it('takes a signal that is already aborted for a cancellation', async () => {
      await failure(http.get(vendor.charge(), { signal: AbortSignal.abort() }));
      await telemetry.expectCall({ 'apidepth.outcome': 'cancelled' });
    });

    it('ends a queued call when it is cancelled, not when a socket comes free', async () => {
      const agent = new http.Agent({ maxSockets: 1 });
      const first = http.get(vendor.charge('act=stall'), { agent }).on('error', () => {});
      http
        .get(vendor.charge(), { agent })
        .on('error', () => {})
        .destroy();
      await telemetry.expectCall({ 'apidepth.outcome': 'cancelled', 'apidepth.cold_start': undefined });
      first.destroy();
    });

    it('names a failed look-up and a refused certificate by their codes', async () => {
      const secure = await startScriptedVendor();
      await failure(https.get('https://unresolvable.myshopify.com/admin'));
      await failure(https.get(secure.origin('untrusted.myshopify.com')));
      await secure.close();
      const spans = await telemetry.expectSpans(2);
      assert.deepEqual(
        spans.map((span) => span.attributes['error.type']),
        ['ENOTFOUND', 'DEPTH_ZERO_SELF_SIGNED_CERT'],
      );
      assert.doesNotMatch(
        JSON.stringify(spans.map((span) => [span.attributes, span.events])),
        /unresolvable|untrusted/,
      );
    });

    it('ends a WebSocket handshake at the 101', async () => {
      const server = await startHttpServer(() => {});
      const sockets = new WebSocketServer({ server: server.server });
      const socket = new WebSocket(`ws://api.openai.com:${server.port}/v1/realtime?model=x`);
      await once(socket, 'open');
      await telemetry.expectCall({ 'http.response.status_code': 101, 'apidepth.outcome': 'success' });
      socket.terminate();
      sockets.close();
      await server.close();
    });

    it('leaves no listener and no span on a kept-alive socket', async () => {
      const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
      const listeners = async () => {
        await read(http.get(vendor.charge(), { agent }));
        const [socket] = await until(() => Object.values(agent.freeSockets)[0], 'a free socket');
        return socket.eventNames().map((name) => [name, socket.listenerCount(name)]);
      };
      const first = await listeners();
      for (let call = 0; call < 1000; call++) await read(http.get(vendor.charge(), { agent }));
      const references = telemetry.spans
        .splice(0)
        .slice(1)
        .map((span) => new WeakRef(span));
      assert.deepEqual(await listeners(), first);
      gc!();
      assert.equal(references.length, 1000);
      assert.equal(references.filter((reference) => reference.deref()).length, 0);
    });
  });
}
