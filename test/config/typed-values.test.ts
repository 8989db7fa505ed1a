import assert from 'node:assert/strict';
import sinon from 'sinon';
import { resolveOptions } from '../../src/config/options';
import { lookup } from '../vendors/lookup';

const variableOf = (name: string) => `APIDEPTH_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
const hostsOf = (rules: readonly { host: string }[]) => rules.map(({ host }) => host);
const vendorsOf = (settings) =>
  Object.fromEntries(settings.extraVendors.map(({ name, hosts }) => [name, hostsOf(hosts)]));

describe('settings as people type them', () => {
  let stderr: sinon.SinonStub;
  const warnings = () => stderr.args.map((args) => args.at(-1));
  beforeEach(() => (stderr = sinon.stub(console, 'error')));
  afterEach(() => sinon.restore());

  function fromEnvironment(variables: object, options = {}) {
    sinon.stub(process, 'env').value(variables);
    return resolveOptions(options);
  }

  /** A string means the same as an option and as a variable. */
  function read(name: string, text: string) {
    const asOption = resolveOptions({ [name]: text });
    assert.deepEqual(fromEnvironment({ [variableOf(name)]: text }), asOption);
    assert.deepEqual(warnings(), []);
    return asOption;
  }

  for (const [name, text, expected] of [
    ['enabled', '"false"', false],
    ['enabled', "'Off' # while we migrate", false],
    ['readBodies', '0\r', false],
    ['sampleRate', '50%', 0.5],
    ['sampleRate', '"12,5 %"', 0.125],
    ['sampleRate', '0,5', 0.5],
    ['sampleRate', '.25', 0.25],
    ['sampleRate', '0', 0],
    ['maxQueueSize', '50,000', 50_000],
    ['maxQueueSize', '50_000', 50_000],
    ['maxQueueSize', '1e3', 1000],
    ['exitWaitMs', '0', 0],
    ['exitWaitMs', '2,500', 2500],
    ['exitWaitMs', '500ms', 500],
    ['exitWaitMs', '2s', 2000],
    ['flushInterval', '1,5', 1.5],
    ['flushInterval', '500ms', 0.5],
    ['registryRefreshInterval', '6 h', 21_600],
    ['apiKey', '"a#key"', 'a#key'],
    ['apiKey', '""', undefined],
    ['collectorUrl', "'https://c.test'", 'https://c.test'],
    ['environment', '“eu west”', 'eu west'],
    ['propagateTo', 'Acme; billing pay', ['acme', 'billing', 'pay']],
  ] as const) {
    it(`${name} ${JSON.stringify(text)} is ${String(expected)}`, () =>
      assert.deepEqual(read(name, text)[name], expected));
  }

  for (const text of [
    'a.test;b.test',
    'a.test b.test',
    '\na.test # ours\r\nb.test\n',
    '"a.test, b.test"',
    '"a.test","b.test"',
    '["a.test", "b.test"]',
    `'["a.test","b.test"]'`,
    '"[\\"a.test\\",\\"b.test\\"]"',
    "['a.test', 'b.test',]",
    '[a.test,b.test]',
  ]) {
    it(`${JSON.stringify(text)} is a list of two`, () =>
      assert.deepEqual(hostsOf(read('ignoredHosts', text).ignoredHosts), ['a.test', 'b.test']));
  }

  it('does not take IPv6 addresses for a list in brackets', () =>
    assert.deepEqual(hostsOf(read('ignoredHosts', '[::1]:80,[fd00::1]').ignoredHosts), ['::1', 'fd00::1']));

  for (const text of [
    'a=a.test b = b.test',
    '"a=a.test;b=b.test"',
    'a="a.test"\nb=\'https://b.test/?x=1\'',
    '{"a": "a.test", "b": {"hosts": ["b.test"], "kind": "OpenAI"}}',
    '["a=a.test", "b=b.test"]',
  ]) {
    it(`${JSON.stringify(text)} is two vendors`, () =>
      assert.deepEqual(vendorsOf(read('extraVendors', text)), { a: ['a.test'], b: ['b.test'] }));
  }

  it("keeps a space inside a vendor's name", () => {
    const settings = fromEnvironment({
      APIDEPTH_EXTRA_VENDORS: 'Azure OpenAI=a.test',
      APIDEPTH_PROPAGATE_TO: 'Azure OpenAI',
    });
    assert.deepEqual(
      [vendorsOf(settings), settings.propagateTo],
      [{ 'Azure OpenAI': ['a.test'] }, ['azure openai']],
    );
  });

  it('names one bad entry of a list, without its secrets, and keeps the rest', () => {
    const settings = fromEnvironment({
      APIDEPTH_IGNORED_HOSTS: 'a.test,https://jo:hunter2@bad.test:99999/hunter2?hunter2,b.test',
      APIDEPTH_EXTRA_VENDORS: 'a=a.test,nameless.test,worse=a..b,b=b.test',
    });
    assert.deepEqual(hostsOf(settings.ignoredHosts), ['a.test', 'b.test']);
    assert.deepEqual(vendorsOf(settings), { a: ['a.test'], b: ['b.test'] });
    assert.match(
      warnings().join('\n'),
      /^.*IGNORED_HOSTS.*bad\.test:99999.*\n.*nameless\.test.*\n.*worse.*a\.\.b.*$/,
    );
    assert.doesNotMatch(warnings().join(), /hunter2/);
  });

  for (const [name, effect] of [
    ['enabled', /recording is off/],
    ['readBodies', /no body is read/],
  ] as const) {
    it(`takes an unreadable ${variableOf(name)} for off, with one line`, () => {
      assert.equal(fromEnvironment({ [variableOf(name)]: 'flase' })[name], false);
      resolveOptions();
      assert.equal(warnings().length, 1);
      assert.match(warnings()[0], effect);
    });
  }

  it('takes null and an empty string for unset', () => {
    const defaults = fromEnvironment({ APIDEPTH_SAMPLE_RATE: '0.25' });
    for (const unset of [null, '', ' ']) {
      const options = Object.fromEntries(Object.keys(defaults).map((name) => [name, unset]));
      assert.deepEqual(resolveOptions(options), defaults);
    }
  });

  it('turns webhooks on under run, unless told otherwise', () => {
    assert.equal(fromEnvironment({ APIDEPTH_RUN_SPOOL: '/spool' }).webhooks, true);
    assert.equal(resolveOptions({ webhooks: false }).webhooks, false);
  });

  for (const [route, ...calls] of [
    ['/users/:id?', ['/users', '/users'], ['/users/alice', '/users/:id']],
    ['/:org?/:repo?', ['/', '/'], ['/acme', '/:org'], ['/acme/shop', '/:org/:repo']],
    ['/users{/:name}/posts', ['/users/posts', '/users/posts'], ['/users/jo/posts', '/users/:name/posts']],
    ['/files/:name.:ext?', ['/files/cv', '/files/:name'], ['/files/cv.doc', '/files/:name.:ext']],
    ['get /users/:name(\\w+)', ['/users/alice', '/users/:name']],
    ['/bücher/{title}', ['/b%C3%BCcher/faust', '/b%C3%BCcher/:title']],
  ] as [string, ...string[][]][]) {
    it(`reads the route ${route}`, () => {
      const { template } = lookup({ extraVendors: { mine: { hosts: 'a.test', routes: [route] } } });
      for (const [path, expected] of calls) assert.equal(template(`a.test${path}`), expected);
    });
  }

  it("reads a vendor's lists from single values, and its kind", () => {
    const mine = { hosts: 'a.test, b.test', routes: '/a', expectedStatuses: '404, 409', kind: 'anthropic' };
    const { vendor } = lookup({ extraVendors: { mine } }).endpoint('b.test/a')!;
    assert.deepEqual([vendor.expectedStatuses, vendor.bodies], [[404, 409], ['anthropic']]);
  });

  const vendor = (entry: unknown) => ({ extraVendors: { a: entry } });
  for (const [options, message] of [
    [{ sampleRate: '50' }, /from 0 to 1/],
    [{ sampleRate: '%' }, /from 0 to 1/],
    [{ flushInterval: '1,500' }, /number of seconds/],
    [{ ignoredHosts: [/a/] }, /^ignoredHosts\[0\] must be a host such as/],
    [{ ignoredHosts: ['a.com', 'two words'] }, /^ignoredHosts\[1\] \("two words"\)/],
    [{ extraVendors: ['a.com'] }, /^extraVendors must be an object/],
    [{ extraVendors: new Map() }, /^extraVendors must be an object/],
    [{ extraVendors: 'a.com' }, /must be a pair/],
    [{ extraVendors: { '': 'a.com' } }, /^extraVendors must have names/],
    [vendor(7), /^extraVendors\.a must be a host, an array/],
    [vendor(undefined), /^extraVendors\.a must be a host, an array/],
    [vendor('not a host'), /must be a host such as/],
    [vendor({ routes: ['/a'] }), /^extraVendors\.a must be a host, an array/],
    [vendor('https://u:secret@a.com:99999'), /^(?!.*secret)extraVendors\.a\[0\].* must be a host/],
    [vendor({ host: 'a.com' }), /"host"; it accepts hosts, routes, expectedStatuses, kind/],
    [vendor({ hosts: 'a.com', routes: ['a'] }), /^extraVendors\.a\.routes\[0\] \("a"\) must be a path/],
    [vendor({ hosts: 'a.com', routes: ['/{a'] }), /routes\[0\]/],
    [vendor({ hosts: 'a.com', routes: ['/:a+/b/*'] }), /at most one parameter that spans/],
    [vendor({ hosts: 'a.com', expectedStatuses: [4040] }), /expectedStatuses\[0\] \(4040\)/],
    [vendor({ hosts: 'a.com', kind: 'soap' }), /kind must be one of openai, anthropic, graphql/],
  ] as [any, RegExp][]) {
    it(`throws ${message}`, () =>
      assert.throws(() => resolveOptions(options), { name: 'TypeError', message }));
  }
});
