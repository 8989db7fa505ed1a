import assert from 'node:assert/strict';
import { create as createAxios } from 'axios';
import { HttpProxyAgent } from 'http-proxy-agent';
import { HttpsProxyAgent } from 'https-proxy-agent';
import nodeFetch from 'node-fetch';
import * as undici from 'undici';
import { startProxy } from '../support/proxy';
import { useScriptedVendor } from '../support/scripted-vendor';
import { exportedText, INSTRUMENTED_SETUPS, useTelemetry } from '../support/telemetry';

type Fetcher = (proxyUrl: string) => (url: string) => Promise<unknown>;

const byAgent =
  (makeAgent): Fetcher =>
  (proxyUrl) => {
    const agent = makeAgent(proxyUrl);
    return async (url) => (await nodeFetch(url, { agent })).text();
  };
const byUndici =
  (options = {}): Fetcher =>
  (uri) => {
    const dispatcher = new undici.ProxyAgent({ uri, connections: 1, ...options });
    return async (url) => (await undici.fetch(url, { dispatcher })).text();
  };
const byAxios: Fetcher = (proxyUrl) => {
  const axios = createAxios({
    proxy: { protocol: 'http', host: '127.0.0.1', port: Number(new URL(proxyUrl).port) },
  });
  return (url) => axios.get(url);
};

const TUNNELS = {
  'https-proxy-agent': byAgent((url) => new HttpsProxyAgent(url, { keepAlive: true })),
  "undici's ProxyAgent": byUndici(),
};
const FORWARDERS = {
  'http-proxy-agent': byAgent((url) => new HttpProxyAgent(url)),
  "undici's ProxyAgent": byUndici({ proxyTunnel: false }),
  axios: byAxios,
};

for (const setup of INSTRUMENTED_SETUPS) {
  describe(`proxies, ${setup}`, () => {
    const telemetry = useTelemetry(setup);
    const secure = useScriptedVendor('https');
    const plain = useScriptedVendor('http');
    let proxy: Awaited<ReturnType<typeof startProxy>>;
    beforeEach(async () => void (proxy = await startProxy({ delayMs: 40 })));
    afterEach(() => proxy.close());

    const expectStripe = (vendor) => ({
      'server.address': 'api.stripe.com',
      'server.port': vendor.port,
      'url.full': `${vendor.origin()}/v1/charges/:id`,
      'apidepth.cold_start': true,
    });

    for (const [name, open] of Object.entries({ ...TUNNELS, axios: byAxios })) {
      it(`a tunnel by ${name} is part of the call, and no span of its own`, async () => {
        await open(proxy.url)(secure.charge());
        const span = await telemetry.expectCall(expectStripe(secure));
        assert.match(proxy.seen.join(), /^CONNECT/);
        assert.ok(span.attributes['apidepth.timing.ttfb_ms'] >= 38);
        assert.equal(span.attributes['apidepth.timing.queue_ms'], undefined);
      });
    }

    for (const [name, open] of Object.entries(TUNNELS)) {
      it(`a second call through the tunnel of ${name} is warm`, async () => {
        const get = open(proxy.url);
        await get(secure.charge());
        await get(secure.charge());
        assert.equal((await telemetry.expectSpans(2))[1].attributes['apidepth.cold_start'], false);
        assert.equal(proxy.seen.length, 1);
      });

      it(`a proxy that is down is a network error with ${name}`, async () => {
        await proxy.close();
        await assert.rejects(open(proxy.url)(secure.charge()));
        await telemetry.expectCall({ 'apidepth.outcome': 'network_error', 'error.type': 'ECONNREFUSED' });
      });
    }

    it('a tunnel that is refused is a network error with undici', async () => {
      await assert.rejects(byUndici()(proxy.url)(secure.origin('refused.myshopify.com')));
      await telemetry.expectCall({ 'apidepth.outcome': 'network_error' });
    });

    for (const [name, open] of Object.entries(FORWARDERS)) {
      it(`a call forwarded for ${name} names the vendor, not the proxy`, async () => {
        await open(proxy.url)(plain.charge());
        assert.match(proxy.seen.join(), /^GET http:/);
        assert.doesNotMatch(exportedText(await telemetry.expectCall(expectStripe(plain))), /SECRET/);
      });
    }
  });
}
