import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import sinon from 'sinon';
import { useRemoteRegistry } from '../../../src/export/apidepth/registry';
import { resolveOptions } from '../../../src/config/options';
import { VendorCatalog } from '../../../src/vendors/catalog';
import { until } from '../../support/until';
import { API_KEY, type StrictCollector, startStrictCollector } from './strict-collector';

const REGISTRY = {
  version: '7',
  vendors: {
    parcels: {
      hosts: ['api.parcels.test'],
      patterns: [
        { match: '/track/[a-z]+', replace: '/track/:code' },
        { match: '/echo/(.*)', replace: '/echo/$1' },
      ],
    },
  },
  customer_vendors: { billing: ' https://Billing.Example.test/ ' },
};

describe('the remote registry', () => {
  let collector: StrictCollector;
  let folder: string;
  let cachePath: string;
  let stderr: sinon.SinonStub;
  let releases: (() => void)[];
  const catalog = new VendorCatalog();
  const templateOf = (path: string, host = 'api.parcels.test') => catalog.identify(host, 443, path)?.template;
  const warnings = () => stderr.args.map((args) => args.at(-1)).join('\n');
  const serve = (reply: unknown) => (collector.registry = (response) => response.end(JSON.stringify(reply)));

  function use(options = {}) {
    const base = { apiKey: API_KEY, collectorUrl: collector.url, registryCachePath: cachePath };
    releases.push(useRemoteRegistry(resolveOptions({ ...base, ...options })));
    return releases.at(-1)!;
  }

  /** Leaves a good cache behind, and a registry that is down. */
  async function fillCache() {
    serve(REGISTRY);
    const release = use();
    await until(() => fs.existsSync(cachePath), 'the cache');
    release();
    collector.registry = (response) => response.destroy();
  }

  beforeEach(async () => {
    collector = await startStrictCollector({ tls: true });
    folder = fs.mkdtempSync(join(tmpdir(), 'registry-'));
    cachePath = join(folder, 'nested', 'registry.json');
    stderr = sinon.stub(console, 'error');
    releases = [];
  });

  afterEach(async () => {
    for (const release of releases) release();
    sinon.restore();
    fs.rmSync(folder, { recursive: true });
    await collector.close();
  });

  it("adds the registry's and the dashboard's vendors, and masks what a pattern returns", async () => {
    serve(REGISTRY);
    use();
    assert.equal(await until(() => templateOf('/track/abc?key=1'), 'the registry'), '/track/:code');
    assert.doesNotMatch(templateOf('/echo/jane@example.com/1234567')!, /jane|1234567/);
    assert.equal(catalog.identify('billing.example.test', 443, '/')?.vendor.name, 'billing');
  });

  it('contacts no one without a key, or when switched off', async () => {
    use({ apiKey: undefined });
    use({ enabled: false });
    await sleep(100);
    assert.equal(collector.registryRequests, 0);
  });

  it('shares one download, and ends with its last user', async () => {
    serve(REGISTRY);
    const [first, second] = [use(), use()];
    await until(() => templateOf('/'), 'the registry');
    first();
    first();
    assert.equal(templateOf('/'), '/');
    second();
    assert.equal(templateOf('/'), undefined);
    assert.equal(collector.registryRequests, 1);
  });

  it('refreshes, and warns once for each stale vendor', async () => {
    const stale = { warnings: { stale_vendors: ['billing', 'bad\nname'] } };
    serve({ ...REGISTRY, ...stale });
    use({ registryRefreshInterval: 1 });
    await until(() => templateOf('/'), 'the first reply');
    serve({ vendors: {}, ...stale });
    await until(() => !templateOf('/'), 'the second reply');
    assert.match(warnings(), /^[^\n]*no events from billing[^\n]*$/);
  });

  it('runs a pattern that would backtrack for ever, and skips those it cannot bound', async () => {
    const matches = ['^/(a+)+$', '/x(?=y)', '(', '/a+!', ...Array(50).fill('[a-z]{1000}')];
    const patterns = matches.map((match) => ({ match, replace: '/matched' }));
    serve({ vendors: { parcels: { hosts: ['api.parcels.test'], patterns } } });
    use();
    assert.equal(await until(() => templateOf(`/${'a'.repeat(400)}!`), 'the registry'), '/matched');
    assert.match(warnings(), /patterns for parcels/);
  });

  it('keeps the other vendors when one host in the dashboard is mistyped', async () => {
    serve({ ...REGISTRY, customer_vendors: { typo: 'two words' } });
    use();
    await until(() => templateOf('/'), 'the registry');
    assert.match(warnings(), /host of typo/);
  });

  for (const [what, odd] of Object.entries({
    'a vendor that is null': { vendors: { odd: null, ...REGISTRY.vendors } },
    'a vendor with an odd name': { vendors: { 'a/b': { hosts: ['a.test'] }, ...REGISTRY.vendors } },
    'hosts that are no list': { vendors: { listless: { hosts: 'a.test' }, ...REGISTRY.vendors } },
    'a glob and a broken pattern beside good ones': {
      vendors: {
        parcels: {
          hosts: ['*', 7, 'api.parcels.test'],
          patterns: [{ match: 1 }, null, ...REGISTRY.vendors.parcels.patterns],
        },
      },
    },
    "a customer's host that is no text": { customer_vendors: { odd: null } },
    'customer vendors in a list': { customer_vendors: [], warnings: 'none' },
  })) {
    it(`skips ${what}, with one line, and uses and caches the rest`, async () => {
      serve({ ...REGISTRY, ...odd });
      use();
      assert.equal(await until(() => templateOf('/track/abc'), 'the registry'), '/track/:code');
      assert.equal(templateOf('/', 'a.test'), undefined);
      assert.equal(stderr.callCount, 1);
      assert.ok(fs.existsSync(cachePath));
    });
  }

  const withVendor = (vendor: unknown) => JSON.stringify({ vendors: { evil: vendor } });
  for (const [what, body] of Object.entries({
    'is not JSON': '<html>',
    'is null': 'null',
    'is an empty object': '{}',
    'is nested without end': '['.repeat(200_000),
    'is over 512,000 bytes': JSON.stringify({ vendors: {}, padding: 'x'.repeat(512_000) }),
    'lists vendors in an array': '{"vendors":[]}',
    'names a vendor __proto__': '{"vendors":{"__proto__":{"hosts":["a.test"]}}}',
    'writes a terminal escape': withVendor({ hosts: [], patterns: [{ match: '', replace: '\u001b[2J' }] }),
    'claims every host': withVendor({ hosts: ['*'] }),
    'claims every host for the customer': '{"customer_vendors":{"evil":"*"}}',
  })) {
    it(`leaves the catalog and the cache alone when the reply ${what}`, async () => {
      await fillCache();
      const cached = fs.readFileSync(cachePath, 'utf8');
      let answered = false;
      collector.registry = (response) => response.on('close', () => (answered = true)).end(body);
      use();
      await until(() => answered, 'the reply');
      await sleep(50);
      assert.equal(templateOf('/track/abc'), '/track/:code');
      assert.equal(fs.readFileSync(cachePath, 'utf8'), cached);
    });
  }

  describe('its cache', () => {
    it('is private, versioned, free of the key, and used from the first call', async () => {
      await fillCache();
      assert.equal(fs.statSync(cachePath).mode & 0o777, 0o600);
      assert.deepEqual(fs.readdirSync(join(folder, 'nested')), ['registry.json']);
      const content = fs.readFileSync(cachePath, 'utf8');
      assert.equal(JSON.parse(content).format, 1);
      assert.ok(!content.includes(API_KEY));
      use();
      assert.equal(templateOf('/track/abc'), '/track/:code');
    });

    it("is in the user's cache folder by default", async () => {
      sinon.stub(process, 'env').value({ XDG_CACHE_HOME: folder });
      serve(REGISTRY);
      use({ registryCachePath: undefined });
      await until(() => templateOf('/'), 'the registry');
      assert.match(fs.readdirSync(join(folder, 'apidepth-otel')).join(), /^registry-[\da-f]{16}\.json$/);
      assert.equal(fs.statSync(join(folder, 'apidepth-otel')).mode & 0o777, 0o700);
    });

    it('replaces a link rather than writing through it', async () => {
      const target = join(folder, 'precious');
      fs.writeFileSync(target, 'precious');
      fs.symlinkSync(target, (cachePath = join(folder, 'link')));
      serve(REGISTRY);
      use();
      await until(() => templateOf('/'), 'the registry');
      assert.equal(fs.readFileSync(target, 'utf8'), 'precious');
    });

    it('does not hold up the vendors when it cannot be written', async () => {
      serve(REGISTRY);
      use({ registryCachePath: folder });
      await until(() => templateOf('/'), 'the registry');
      assert.match(warnings(), /was not written/);
    });

    const rewrite = (change: (text: string) => string) => () =>
      fs.writeFileSync(cachePath, change(fs.readFileSync(cachePath, 'utf8')));
    for (const [what, spoil, warning] of [
      ['others can write to it', () => fs.chmodSync(cachePath, 0o666), /another user/],
      ['it is cut short', rewrite((text) => text.slice(0, -9)), /not JSON/],
      ['it is oversized', rewrite((text) => text + ' '.repeat(1_000_000)), /too large/],
      ['it has a newer format', rewrite((text) => text.replace('"format":1', '"format":2')), /format 1/],
      ['it belongs to another key', rewrite((text) => text.replace('"account":"', '"account":"0')), /^$/],
      ['it is a named pipe', () => execFileSync('mkfifo', [(cachePath += '.pipe')]), /not a file/],
    ] as const) {
      it(`is ignored when ${what}`, async () => {
        await fillCache();
        spoil();
        use();
        assert.equal(templateOf('/'), undefined);
        assert.match(warnings(), warning);
      });
    }
  });
});
