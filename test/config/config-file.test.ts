import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { loadConfig } from '../../src/config/config-file';
import { OPTION_RULES } from '../../src/config/option-rules';
import { resolveOptions } from '../../src/config/options';
import { VENDOR_KEYS } from '../../src/config/vendor-options';
import { VendorCatalog } from '../../src/vendors/catalog';
import { VENDOR_KINDS } from '../../src/vendors/custom-vendor';
import { startOtlpReceiver } from '../support/otlp-receiver';
import { PROJECT_ROOT, runProgram } from '../support/run-script';
import { startHttpServer } from '../support/server';
import { ENCODINGS, useScratchFolder } from './scratch-folder';

describe('the config file', () => {
  const { pathOf, write, warnings } = useScratchFolder();
  const settingsOf = (content: string | object) => (write(content), loadConfig().settings);

  for (const [name, encode] of Object.entries(ENCODINGS)) {
    it(`is read in ${name}, with comments and trailing commas`, () => {
      const text = '// café\n{\n  "sampleRate": "50%", /* half */\n  "propagateTo": ["acme",],\n}\n';
      const { sampleRate, propagateTo } = settingsOf(encode(text));
      assert.deepEqual([sampleRate, propagateTo, warnings()], [0.5, ['acme'], '']);
    });
  }

  it('may be empty', () => assert.deepEqual([settingsOf('// later\n'), warnings()], [resolveOptions(), '']));

  it('loses to options and variables, but adds its hosts and vendors to theirs', () => {
    write({
      sampleRate: 0.1,
      environment: 'file',
      keepFailures: true,
      registryCachePath: 'cache.json',
      ignoredHosts: ['api.stripe.com'],
      extraVendors: { acme: { routes: ['/users/:name'], expectedStatuses: [404] } },
    });
    Object.assign(process.env, {
      APIDEPTH_SAMPLE_RATE: '0.2',
      APIDEPTH_ENVIRONMENT: 'variable',
      APIDEPTH_EXTRA_VENDORS: 'acme=a.test',
    });
    const { settings, options } = loadConfig({ sampleRate: 0.3, ignoredHosts: ['slack.com'] });
    const { sampleRate, environment, keepFailures, registryCachePath, ignoredHosts } = settings;
    assert.deepEqual([sampleRate, environment, keepFailures], [0.3, 'variable', true]);
    assert.equal(registryCachePath, pathOf('cache.json'));
    assert.deepEqual(ignoredHosts, [{ host: 'slack.com' }, { host: 'api.stripe.com' }]);
    const { template, vendor } = new VendorCatalog(settings).identify('a.test', 443, '/users/jo')!;
    assert.deepEqual([template, vendor.expectedStatuses, warnings()], ['/users/:name', [404], '']);
    assert.deepEqual(resolveOptions({ ...options }), settings);
    assert.deepEqual(loadConfig(options).settings, settings);
  });

  it('is not read by the classes', () => {
    write({ enabled: false });
    assert.equal(resolveOptions().enabled, true);
  });

  it('names each wrong key and entry, and keeps the rest', () => {
    const { sampleRate, flushInterval, extraVendors } = settingsOf({
      sampleRate: 7,
      flushInterval: 5,
      sampelRate: 1,
      callHook: 'hook.js',
      extraVendors: { a: { hosts: 'a.test', routes: ['/ok', '/{no'] }, b: { routes: ['/b'] } },
    });
    assert.deepEqual([sampleRate, flushInterval, extraVendors[0].routes], [1, 5, ['/ok']]);
    const lines = warnings().split('\n');
    const faults = [
      /routes\[1\]/,
      /sampleRate must/,
      /sampelRate.*not an option/,
      /callHook.*only code/,
      /b in .* no hosts/,
    ];
    assert.equal(lines.length, faults.length);
    for (const [index, fault] of faults.entries()) assert.match(lines[index], fault);
    assert.ok(lines.every((line) => line.includes(pathOf())));
  });

  for (const [content, fault, closed] of [
    ['{\r\n"sampleRate": 0.5\r\n"apiKey": "hunter2"}', /is ignored: line 3: comma expected$/, {}],
    ['{"enabled": true, "extraVendors": {"a": {"routes": ["/disable"', /is ignored: line 1/, {}],
    ['[]', /must hold an object/, {}],
    ['['.repeat(100_000), /is ignored/, {}],
    [
      Buffer.from('{"environment": "café", "webhooks": true}', 'latin1'),
      /"environment".*save the file as UTF-8/,
      { webhooks: true },
    ],
    ['{ "enabled": false', /so recording is off: line 1/, { enabled: false }],
    ["{ enabled: 'no' }", /so recording is off/, { enabled: false }],
    ['{ "enabled": "never" }', /"enabled" in .* so recording is off/, { enabled: false }],
    ['{ "Enabled": false }', /"Enabled" in .* so recording is off/, { enabled: false }],
    ['{ "read_bodies": false }', /so no body is read/, { readBodies: false }],
    [
      '{ "ignoredHosts": ["a.test"],\n"ignoredHosts": [] }',
      /line 2: "ignoredHosts" is given twice/,
      { ignoredHosts: [{ host: '*' }] },
    ],
    ['{ "collectorUrl": https://c.test }', /nothing is sent to Apidepth/, { collectorUrl: 'unreadable:' }],
  ] as const) {
    it(`gives one line, and keeps any opt-out, for ${JSON.stringify(String(content).slice(0, 40))}`, () => {
      assert.deepEqual(settingsOf(content), { ...resolveOptions(), ...closed });
      assert.match(warnings(), fault);
      assert.match(warnings(), /^(?!.*hunter2).*apidepth\.config\.json.*$/);
    });
  }

  it('is said to be missing where APIDEPTH_CONFIG names it, or a folder', () => {
    assert.equal(loadConfig().settings.enabled, true);
    mkdirSync(pathOf());
    assert.equal(loadConfig().settings.enabled, true);
    assert.match(warnings(), /there is no file .*\n.*it is not a file$/);
  });

  it('switches recording off when it is there but cannot be opened', () => {
    symlinkSync(pathOf(), pathOf());
    assert.equal(loadConfig().settings.enabled, false);
    assert.match(warnings(), /recording is off: ELOOP/);
  });

  describe('in a process', () => {
    const REGISTER = ['--require', join(PROJECT_ROOT, 'dist/register.js')];
    let vendor: Awaited<ReturnType<typeof startHttpServer>>;
    let otlp: Awaited<ReturnType<typeof startOtlpReceiver>>;
    const call = () =>
      `fetch('http://127.0.0.1:${vendor.port}/users/alice').then((r) => r.text()).then(console.log)`;
    const acme = () => ({
      hosts: `127.0.0.1:${vendor.port}`,
      routes: ['/users/:name?'],
      expectedStatuses: [404],
    });
    const node = (args: string[], env = {}) =>
      runProgram(process.execPath, args, { cwd: pathOf('.'), env: { APIDEPTH_CONFIG: undefined, ...env } });
    const toOtlp = () => ({
      OTEL_EXPORTER_OTLP_ENDPOINT: otlp.url,
      OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
    });

    beforeEach(async () => {
      vendor = await startHttpServer((_request, response) => response.writeHead(404).end('answered'));
      otlp = await startOtlpReceiver();
    });
    afterEach(() => Promise.all([vendor.close(), otlp.close()]));

    it('is found in the working directory by register', async () => {
      write({ extraVendors: { acme: acme() } });
      assert.equal((await node([...REGISTER, '-e', call()], toOtlp())).stderr, '');
      const spans = otlp.spans.map(({ name, attributes }) => [name, attributes['error.type']]);
      assert.deepEqual(spans, [['GET /users/:name', undefined]]);
    });

    it('leaves the application running, unrecorded, when it is broken and has an opt-out', async () => {
      write('{ "enabled": false,, }');
      const env = { ...toOtlp(), APIDEPTH_EXTRA_VENDORS: `acme=${acme().hosts}` };
      const { code, stdout, stderr } = await node([...REGISTER, '-e', call()], env);
      assert.deepEqual([code, stdout, otlp.spans], [0, 'answered\n', []]);
      assert.match(stderr, /^.*apidepth\.config\.json cannot be read, so recording is off: line 1.*\n$/);
    });

    it("reaches run's children in other folders, and its faults are told once", async () => {
      write({ extraVendors: { acme: acme() }, sampleRate: 2 });
      write(call(), 'elsewhere/job.js');
      const parent = `child_process.execFileSync(process.execPath, ['job.js'], { cwd: 'elsewhere' })`;
      const run = [join(PROJECT_ROOT, 'dist/cli/main.js'), 'run', '--', process.execPath, '-e', parent];
      const { stderr } = await node(run);
      assert.match(stderr, /GET \/users\/:name/);
      assert.equal(stderr.match(/sampleRate must be/g)?.length, 1);
    });
  });

  it('has a schema with every option that JSON can hold, as the options check it', () => {
    const schema = JSON.parse(readFileSync(join(PROJECT_ROOT, 'apidepth.config.schema.json'), 'utf8'));
    const { $schema: _, ...properties } = schema.properties;
    const names = Object.keys(OPTION_RULES).filter((name) => OPTION_RULES[name].fromText);
    assert.deepEqual(Object.keys(properties), names);
    assert.deepEqual(Object.keys(schema.definitions.vendor.properties), VENDOR_KEYS);
    assert.deepEqual(schema.definitions.vendor.properties.kind.enum, VENDOR_KINDS);

    const SAMPLES = {
      boolean: true,
      number: 0.5,
      integer: 2,
      string: 'https://a.test',
      array: [],
      object: {},
    };
    const defaults = resolveOptions();
    for (const name of names) {
      const { type, default: fallback, minimum, maximum, exclusiveMinimum } = properties[name];
      if (type !== 'object') assert.deepEqual(fallback, defaults[name], name);
      for (const value of [SAMPLES[type], minimum, maximum]) resolveOptions({ [name]: value });
      for (const value of [minimum - 1, maximum + 1, exclusiveMinimum].filter(Number.isFinite)) {
        assert.throws(() => resolveOptions({ [name]: value }), TypeError, name);
      }
    }
  });
});
