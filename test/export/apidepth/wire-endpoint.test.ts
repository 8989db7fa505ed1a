// Only the pure normaliser of Apidepth's package is used: nothing starts its collector.
import assert from 'node:assert/strict';
import { VendorRegistry } from 'apidepth';
import fc from 'fast-check';
import { parseRegistry } from '../../../src/export/apidepth/registry-reply';
import { wireEndpoint } from '../../../src/export/apidepth/wire-endpoint';
import { routesOf } from '../../../src/vendors/catalog-routes';
import { findCatalogVendor } from '../../../src/vendors/catalog-vendors';
import { setRemoteVendors } from '../../../src/vendors/remote-vendors';
import { lookup } from '../../vendors/lookup';

const HEX = 'f0123456789abcdef0123456789abcde';
const UUID = '4ef9a417-02e9-4d39-ad75-9611e0fcc33c';
const ACCOUNT = `/2010-04-01/Accounts/AC${HEX}`;
const extraVendors = { acme: 'api.acme.test' };

describe('the endpoint on the wire', () => {
  const { endpoint } = lookup({ extraVendors });
  function wireOf(url: string) {
    const { vendor, template } = endpoint(url)!;
    return wireEndpoint(vendor.name, template, url.slice(url.indexOf('/')));
  }
  before(() => VendorRegistry.loadExtraVendors(extraVendors));
  afterEach(() => setRemoteVendors([]));

  for (const [url, expected] of [
    [
      'api.stripe.com/v1/payment_intents/pi_3MtwBwLkdIwHu7ix28a3tqPa/confirm?a=b',
      '/v1/payment_intents/:id/confirm',
    ],
    ['api.stripe.com/v1/prices/price_1MoBy5LkdIwHu7ix', '/v1/prices/:id'],
    ['api.openai.com/v1/files/file-abc123XYZ/content', '/v1/files/:id/content'],
    [`api.twilio.com${ACCOUNT}/Messages/SM${HEX}.json`, '/Accounts/:id/Messages/:id.json'],
    [`api.twilio.com${ACCOUNT}/Messages/MM${HEX}.json`, '/Accounts/:id/Messages/:token.json'],
    [`api.twilio.com${ACCOUNT}/Keys.json`, '/2010-04-01/Accounts/:token/Keys.json'],
    [`api.resend.com/emails/${UUID}`, '/emails/:id'],
    [`api.resend.com/domains/${UUID}`, '/domains/:uuid'],
    ['api.github.com/repos/nodejs/node/pulls/42/files', '/repos/:owner/:repo/pulls/:number/files'],
    [`api.github.com/repos/nodejs/node/commits/${HEX}`, '/repos/:owner/:repo/commits/:token'],
    ['api.acme.test/orders/12345/', '/orders/:id/'],
    ['api.acme.test/', '/'],
    ['api.acme.test/reports/2024-01-15', '/reports/:id'],
    ['api.acme.test/orders/1234secret/:secret/12345.secret', '/orders/:id/:id/:id'],
    ['api.acme.test/users/jane@example.com/7', '/users/:email/:id'],
  ]) {
    it(`of ${url} is ${expected}`, () => assert.equal(wireOf(url), expected));
  }

  const IDS = [
    UUID,
    '123456',
    HEX,
    `MM${HEX}`,
    `SM${HEX}`,
    `CA${HEX}`,
    'ch_1x',
    'cus_1x',
    'in_1x',
    'file-1x',
    '77',
  ];
  const ANY_ID = /ef9a|123456|1x|77/;
  for (const name of ['stripe', 'openai', 'anthropic', 'twilio', 'resend', 'github']) {
    it(`of every route of ${name} has no id, and is that of Apidepth's package where that has none`, () => {
      const host = `api.${name}.com`;
      let compared = 0;
      for (const route of routesOf(findCatalogVendor(name)!)) {
        for (const id of route.includes('{') ? IDS : ['']) {
          const path = route.replace(/(?<=Accounts\/)\{\w*\}/, `AC${HEX}`).replace(/\{.*?\}/g, id);
          const ours = wireOf(host + path);
          const theirs = VendorRegistry.identify(host, path)![1].replace('/:id-04-01', '/2010-04-01');
          assert.doesNotMatch(ours, ANY_ID, path);
          if (ANY_ID.test(theirs) || /:id-\d/.test(theirs)) continue;
          compared++;
          assert.equal(ours, theirs, path);
        }
      }
      assert.ok(compared > 100, `only ${compared} were compared`);
    });
  }

  it("of a vendor of the user's is that of Apidepth's package", () => {
    const segment = fc.constantFrom('v2', 'orders', '', UUID, UUID.toUpperCase(), '1234', HEX, '9876.json');
    const agrees = (segments: string[]) => {
      const path = `/${segments.join('/')}`;
      assert.equal(wireOf(`api.acme.test${path}`), VendorRegistry.identify('api.acme.test', path)![1]);
    };
    fc.assert(fc.property(fc.array(segment, { maxLength: 3 }), agrees), { seed: 2, numRuns: 200 });
  });

  it('is the template for a vendor that their SDKs lack, until the registry lists it', () => {
    const url = 'discord.com/api/v10/channels/123456789/messages';
    assert.equal(wireOf(url), endpoint(url)!.template);
    const patterns = [{ match: '/channels/\\d+', replace: '/channels/:room' }];
    setRemoteVendors(parseRegistry({ vendors: { discord: { hosts: ['discord.com'], patterns } } }).vendors);
    assert.equal(wireOf(url), '/api/v10/channels/:room/messages');
  });

  it('needs no path', () => {
    const template = '/2010-04-01/Accounts/:id/Calls.json';
    assert.equal(wireEndpoint('twilio', template, undefined), '/Accounts/:id/Calls.json');
  });
});
