import assert from 'node:assert/strict';
import fc from 'fast-check';
import sinon from 'sinon';
import { parseRegistry } from '../../../src/export/apidepth/registry-reply';
import { VendorCatalog } from '../../../src/vendors/catalog';
import { setRemoteVendors } from '../../../src/vendors/remote-vendors';

const orJunk = (good: fc.Arbitrary<unknown>) =>
  fc.oneof({ arbitrary: good, weight: 40 }, { arbitrary: fc.jsonValue({ maxDepth: 2 }), weight: 1 });
const joined = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((parts) => parts.join(''));

const HOSTS = ['api.parcels.test', 'api.stripe.com', 'API.Other.test.'];
const host = orJunk(fc.constantFrom(...HOSTS));
const name = fc.constantFrom('fuzzed', 'stripe', 'other', 'constructor', 'toString', 'a b');
const match = joined(
  '/',
  '(.*)',
  '(a+)+',
  '(?<n>\\w+)',
  '[^/]+',
  '^',
  '$',
  '|',
  '\\1',
  '(?=',
  ')',
  '.{9}',
  '\\',
);
const replace = joined('/', '/:id', '$1', '$9', '$&', '$`', "$'", '$<n>', '$', '\u001b[2J');
const patterns = fc.array(orJunk(fc.record({ match: orJunk(match), replace: orJunk(replace) })), {
  maxLength: 3,
});
const vendor = fc.record({ hosts: orJunk(fc.array(host, { maxLength: 2 })), patterns: orJunk(patterns) });
const reply = orJunk(
  fc.record({
    vendors: orJunk(fc.dictionary(name, orJunk(vendor), { maxKeys: 3 })),
    customer_vendors: orJunk(fc.dictionary(name, host, { maxKeys: 1 })),
    warnings: orJunk(fc.record({ stale_vendors: orJunk(fc.array(orJunk(name), { maxLength: 2 })) })),
  }),
);

describe('replies of the registry, fuzzed', () => {
  afterEach(() => {
    setRemoteVendors([]);
    sinon.restore();
  });

  it('are refused with a reason, or give templates that are clean', () => {
    sinon.stub(console, 'error');
    const seen = { refused: 0, adopted: 0 };
    const property = fc.property(reply, (value) => {
      try {
        setRemoteVendors(parseRegistry(value).vendors);
      } catch (error) {
        assert.match(String(error), /^TypeError: (it|none) /);
        seen.refused++;
        return;
      }
      seen.adopted++;
      const catalog = new VendorCatalog();
      for (const target of ['api.parcels.test', 'api.stripe.com']) {
        const endpoint = catalog.identify(target, 443, '/v9/aaaaaaaa/jane@example.com?token=hunter2');
        assert.doesNotMatch(endpoint?.template ?? '', /jane@|hunter2|\p{Cc}/u);
      }
      assert.equal(catalog.identify('unnamed.test', 443, '/'), undefined);
    });
    fc.assert(property, { seed: 4, numRuns: 1000 });
    assert.ok(seen.refused > 20 && seen.adopted > 100, JSON.stringify(seen));
  });
});
