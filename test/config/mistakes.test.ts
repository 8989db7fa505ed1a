import assert from 'node:assert/strict';
import { loadConfig } from '../../src/config/config-file';
import { resolveOptions } from '../../src/config/options';
import { VendorCatalog } from '../../src/vendors/catalog';
import { BIN } from '../cli/launch';
import { runProgram } from '../support/run-script';
import { useScratchFolder } from './scratch-folder';

describe('a mistake in the settings', () => {
  const { pathOf, write, warnings } = useScratchFolder();
  const templateOf = (options = {}) =>
    new VendorCatalog(loadConfig(options).settings).identify('api.acme.test', 443, '/people/zoe')?.template;
  const ELSEWHERE = { extraVendors: { acme: 'api.acme.test' } };

  for (const route of ['people/:person', 'GET people/{person}', 'https://api.acme.test/people/:person']) {
    it(`is none in the route ${route}`, () => {
      write({ extraVendors: { acme: { hosts: 'api.acme.test', routes: [route] } } });
      assert.deepEqual([templateOf(), warnings()], ['/people/:person', '']);
    });
  }

  for (const mistake of [
    { routes: ['/people/{person'] },
    { routes: ['api.acme.test/people/:person'] },
    { routes: { '/people/:person': true } },
    { route: ['/people/:person'] },
  ]) {
    it(`masks every word for ${JSON.stringify(mistake)}`, () => {
      write({ extraVendors: { acme: { hosts: 'api.acme.test', ...mistake } } });
      assert.equal(templateOf(), '/:id/:id');
      assert.match(warnings(), /extraVendors\.acme/);
    });
  }

  it('keeps the routes of a vendor whose host in the file is wrong', () => {
    write({ extraVendors: { acme: { hosts: ['not a host'], routes: ['/people/:person'] } } });
    assert.equal(templateOf(ELSEWHERE), '/people/:person');
  });

  for (const text of [
    '{ "extraVendors": { "acme": { "routes": ["/people/:person"] } }',
    '{ "vendors": { "acme": { "routes": ["/people/:person"] } } }',
  ]) {
    it(`masks no less when the routes are lost in ${text}`, () => {
      write(text);
      assert.equal(templateOf(ELSEWHERE), '/:id/:id');
      assert.equal(templateOf({ captureUnknownHosts: true }), undefined);
    });
  }

  it('makes explain blame the file', async () => {
    write('{ "ignoredHosts": ["a.test"] "sampleRate": 1 }');
    const args = [BIN, 'explain', 'https://api.stripe.com/v1/charges'];
    const { stdout } = await runProgram(process.execPath, args, { env: { APIDEPTH_CONFIG: pathOf() } });
    assert.equal(stdout, `Nothing is recorded until you correct the mistake in ${pathOf()}.\n`);
  });

  it('leaves out a wrong price, and keeps the others', () => {
    write({ prices: { good: { input: '$2.50', output: 10 }, typo: { input: 1, ouput: 2 }, bare: 3 } });
    assert.deepEqual(loadConfig().settings.prices, { good: { input: 2.5, output: 10 } });
    assert.match(
      warnings(),
      /prices\["typo"\] has the key "ouput"[^]*prices\["bare"\] must have an input price/,
    );
    assert.throws(() => resolveOptions({ prices: { a: { input: -1 } } }), /input as a number of US dollars/);
  });
});
