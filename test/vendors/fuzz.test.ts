import assert from 'node:assert/strict';
import fc from 'fast-check';
import { routesOf } from '../../src/vendors/catalog-routes';
import { catalogApis } from '../../src/vendors/catalog-vendors';
import { expandChoices } from '../../src/vendors/choices';
import { lookup } from './lookup';

const RUN = { seed: 3, numRuns: 3000 };
const SECRET = 'Zq7secret';
const soupOf = (...parts: string[]) =>
  fc.string({ unit: fc.oneof(fc.constantFrom(...parts), fc.string({ unit: 'binary', maxLength: 2 })) });
/** Long runs of one piece are what makes a careless pattern backtrack. */
const withLongRuns = (text: fc.Arbitrary<string>) =>
  fc.oneof(
    { weight: 9, arbitrary: text },
    fc
      .tuple(text, text, fc.nat(3000), text)
      .map(([start, piece, times, end]) => start + piece.slice(0, 4).repeat(times) + end),
  );
const APIS = catalogApis();
const firstHost = (api) =>
  expandChoices(api.hosts[0])[0].replace(/[*?]/g, 'acme').replace('#', 'us-east-1').split('/')[0];

describe('fuzzing the catalog', function () {
  // The work is fixed by the seed, and how long it takes depends on the machine.
  this.timeout(0);

  const extraVendors = {
    shaped: 'shaped.com',
    routed: { hosts: 'routed.com', routes: ['/a/:p+/a/{x}.{y}.json'] },
  };
  // Only part of some hosts is a vendor's.
  const templateOf = (host, path) =>
    lookup({ extraVendors }).catalog.identify(host, 443, path)?.template ?? '/';

  it('any path gives a template of printable ASCII', () => {
    const hosts = [...APIS.map(firstHost), 'shaped.com', 'shaped.com', 'routed.com'];
    const paths = withLongRuns(
      soupOf(...'/ / / a A 1 % %2f . ; : ? # @ + - _ eyJ v1 repos .json'.split(' ')),
    );
    fc.assert(
      fc.property(fc.constantFrom(...hosts), paths, (host, path) => {
        assert.match(templateOf(host, path), /^\/[!-~]*$/);
      }),
      RUN,
    );
  });

  it('a secret put anywhere in a real route never reaches the template', () => {
    const routed = APIS.map((api) => [api, routesOf(api)] as const);
    const dress = fc.constantFrom('', '/', ';', ':', '.', '%2F', '@', '-');
    fc.assert(
      fc.property(
        fc.constantFrom(...routed),
        fc.nat(),
        fc.nat(200),
        dress,
        dress,
        ([vendor, routes], index, offset, before, after) => {
          const route = routes[index % routes.length];
          const filled = route.replace(/\{[^}]*\}/g, SECRET);
          const at = offset % (filled.length + 1);
          const path = filled.slice(0, at) + before + SECRET + after + filled.slice(at);
          for (const host of [firstHost(vendor), 'shaped.com', 'routed.com']) {
            const template = templateOf(host, path);
            assert.ok(!template.includes(SECRET), template);
          }
        },
      ),
      RUN,
    );
  });

  it('any host or route in the options is accepted, or refused by name', () => {
    const text = withLongRuns(soupOf(...'a b . . * : :: / // [ ] @ 80 https:// ? { } + - é'.split(' ')));
    const options = fc.oneof(
      text.map((host) => ({ ignoredHosts: [host] })),
      text.map((host) => ({ extraVendors: { mine: host } })),
      text.map((route) => ({ extraVendors: { mine: { hosts: '*', routes: [`/${route}`] } } })),
      fc.anything().map((anything) => ({ extraVendors: { mine: anything } })),
      fc.anything().map((anything) => ({ extraVendors: anything, ignoredHosts: anything })),
    );
    fc.assert(
      fc.property(options, text, text, (given, host, path) => {
        let catalog;
        try {
          ({ catalog } = lookup(given));
        } catch (error) {
          assert.match(String(error), /^TypeError: (?:extraVendors|ignoredHosts)/);
        }
        catalog?.identify(host, 443, path);
      }),
      RUN,
    );
  });
});
