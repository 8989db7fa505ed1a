import assert from 'node:assert/strict';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'yaml';
import { OPTION_RULES } from '../src/config/option-rules';
import { PRICES_DATE } from '../src/facts/cost/estimate';
import { catalogVendors } from '../src/vendors/catalog-vendors';
import { forEachTest } from './support/each-test';
import { startOtlpReceiver } from './support/otlp-receiver';
import { packed, succeed } from './support/packed';
import { PROJECT_ROOT, runProgram } from './support/run-script';
import { useScriptedVendor } from './support/scripted-vendor';
import { readPage, snippet } from './support/snippets';

const readmeCommand = (text: string) =>
  snippet('README.md', text)
    .split('\n')
    .find((line) => line.includes(text))!;

const PAGES = [
  'README.md',
  'CHANGELOG.md',
  ...readdirSync(join(PROJECT_ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const BIN = `node ${join(PROJECT_ROOT, 'dist/cli/main.js')}`;
const TEMPLATE = '/repos/:owner/:repo/pulls/:number';

describe("the docs' snippets", () => {
  const vendor = useScriptedVendor('http');
  const receiver = forEachTest(startOtlpReceiver, (running) => running.close());
  let folder: string;

  // Inside the project, where `apidepth-otel` names the built package itself.
  beforeEach(() => void (folder = mkdtempSync(join(PROJECT_ROOT, '.snippets-'))));
  afterEach(() => rmSync(folder, { recursive: true }));

  const callTo = (host: string, path: string) => `
    import('node:http').then(({ get }) =>
      get({ host: '127.0.0.1', port: ${vendor.port}, path: '${path}', headers: { host: '${host}' } }, (reply) => reply.resume()));`;

  async function run(command: string, files: Record<string, string> = {}) {
    const app = callTo('api.github.com', '/repos/acme/shop/pulls/7?access_token=SECRET');
    for (const [name, text] of Object.entries({ 'app.js': app, ...files }))
      writeFileSync(join(folder, name), text);
    const env = {
      OTEL_EXPORTER_OTLP_ENDPOINT: receiver.url,
      OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
      OTEL_METRICS_EXPORTER: 'otlp',
    };
    const finished = await runProgram('sh', ['-c', command.replaceAll('npx apidepth-otel', BIN)], {
      cwd: folder,
      env,
    });
    assert.equal(finished.code, 0, finished.stderr);
    return finished;
  }

  const runWithSdk = (files: Record<string, string>) =>
    run('node --import apidepth-otel/register app.mjs', files);
  const spanNames = () => receiver.spans.map((span) => span.name);

  it('report a call with run', async () => {
    const { stderr } = await run(readmeCommand('apidepth-otel run'));
    assert.ok(stderr.includes(TEMPLATE), stderr);
  });

  it('export the span that the README shows with register', async () => {
    await run(readmeCommand('apidepth-otel/register').replace('http://localhost:4318', receiver.url));
    assert.deepEqual(spanNames(), [snippet('README.md', 'GET /repos').split('\n')[0]]);
    assert.doesNotMatch(JSON.stringify(receiver.spans), /SECRET|acme/);
    assert.equal(receiver.spans[0].resource['service.name'], 'shop');
  });

  it('take variables from a .env file, under register and under run', async () => {
    const { stderr } = await run(snippet('docs/production.md', '--env-file'), {
      '.env': 'APIDEPTH_EXTRA_VENDORS=billing=billing.example.com',
      'app.js': callTo('billing.example.com', '/invoices/7'),
    });
    assert.deepEqual(spanNames(), ['GET /invoices/:id']);
    assert.match(stderr, /1 call to 1 vendor/);
  });

  it('show what explain prints', async () => {
    const [command, ...shown] = snippet('docs/commands.md', '$ npx apidepth-otel explain').split('\n');
    const { stdout } = await run(command!.slice('$ '.length));
    assert.equal(shown.join('\n'), stdout.replace(/\nEvent for Apidepth.*/s, '…\n'));
  });

  it('fail a pull request that calls a new vendor', async function () {
    this.timeout(60_000);
    const { steps } = parse(snippet('docs/commands.md', 'on: pull_request')).jobs['vendor-calls'];
    const gate = steps.find((step) => step.run?.includes('--fail-on')).run;
    const [saveBaseline] = snippet('docs/commands.md', '--json vendor-calls.json').split('\n');
    const { stdout } = await run(
      `${saveBaseline}\ncp changed.js app.js\nGITHUB_STEP_SUMMARY=summary.md\n${gate}\necho "exit $?"`
        // A package.json here would keep `apidepth-otel` from naming the built package.
        .replaceAll('npm test', 'node app.js'),
      { 'changed.js': callTo('api.stripe.com', '/v1/charges') },
    );
    assert.equal(stdout, 'exit 3\n');
    for (const file of ['summary.md', steps.at(-1).with.path])
      assert.match(readFileSync(join(folder, file), 'utf8'), /stripe/);
  });

  it("export a span through the application's own SDK", async () => {
    const files = { 'telemetry.mjs': snippet('docs/other-tracers.md', 'new NodeSDK') };
    await run('node --import ./telemetry.mjs app.js', files);
    assert.deepEqual(spanNames(), [`GET ${TEMPLATE}`]);
  });

  it('add an attribute with callHook', async () => {
    await run('node app.mjs', {
      'app.mjs': `${snippet('docs/options.md', 'callHook(')}
        import { NodeSDK } from '@opentelemetry/sdk-node';
        const sdk = new NodeSDK({ instrumentations: [instrumentation] });
        sdk.start();
        process.once('beforeExit', () => sdk.shutdown());
        ${callTo('api.stripe.com', '/v1/charges')}`,
    });
    assert.deepEqual(
      receiver.spans.map((span) => span.attributes.team),
      ['billing'],
    );
  });

  it('track a call that is not HTTP', async () => {
    const { stdout } = await runWithSdk({
      'mail.mjs': snippet('docs/metrics.md', 'trackVendorCall('),
      'app.mjs': `import { sendMail } from './mail.mjs';
        console.log(await sendMail({ sendMail: async (message) => message + ' sent' }, 'Hello'));`,
    });
    assert.equal(stdout, 'Hello sent\n');
    assert.deepEqual(spanNames(), ['sendMail']);
  });

  it('follow an opossum breaker through its states', async () => {
    await run('node app.mjs', {
      'breaker.mjs': snippet('docs/metrics.md', 'opossum'),
      'app.mjs': `import { once } from 'node:events';
        import { startApidepth } from 'apidepth-otel/sdk';
        import { breakerFor } from './breaker.mjs';
        const { flush } = startApidepth();
        const alive = setInterval(() => {}, 1000);
        const breaker = breakerFor('stripe', async (works) => works || Promise.reject(new Error()), { resetTimeout: 1500 });
        await flush();
        await breaker.fire(false).catch(() => {});
        await Promise.all([flush(), once(breaker, 'halfOpen')]);
        await flush();
        await breaker.fire(true);
        clearInterval(alive);`,
    });
    const states = receiver.metrics
      .filter(({ name }) => name === 'apidepth.circuit.state')
      .map(({ gauge }) => gauge.dataPoints.find((point) => Number(point.asDouble ?? point.asInt) === 1))
      .map(
        ({ attributes }) => attributes.find(({ key }) => key === 'apidepth.circuit.state').value.stringValue,
      );
    assert.deepEqual(states, ['closed', 'open', 'half_open', 'closed']);
  });
});

describe('the docs', () => {
  const missingFrom = (text: string, names: string[]) => {
    assert.ok(names.length > 0);
    return names.filter((name) => !text.includes(`\`${name}\``));
  };

  it('give the count of vendors, the date of the prices and the name of the tarball', () => {
    assert.ok(readPage('README.md').includes(`[${catalogVendors().length} vendors]`));
    assert.ok(readPage('docs/ai.md').includes(PRICES_DATE));
    const tarballs = PAGES.flatMap((page) => readPage(page).match(/apidepth-otel-[\d.]+tgz/g) ?? []);
    assert.deepEqual([...new Set(tarballs)], [`apidepth-otel-${require('../package.json').version}.tgz`]);
  });

  it('name every option', () => {
    const text = readPage('docs/options.md') + readPage('docs/apidepth.md');
    assert.deepEqual(missingFrom(text, Object.keys(OPTION_RULES)), []);
  });

  it('name every kind of finding', () => {
    // The kinds exist only as a type.
    const [, union] = /interface Finding {\s*readonly kind:([^;]*)/.exec(
      readPage('src/report/summary/summary.ts'),
    )!;
    assert.deepEqual(missingFrom(readPage('docs/commands.md'), union!.match(/\w+/g)!), []);
  });

  it('name only source files that exist', () => {
    const named = [...readPage('docs/architecture.md').matchAll(/`([\w/-]+(?:\/|\/[\w.-]+\.ts))`/g)].map(
      ([, path]) => path!,
    );
    const exists = (path: string) =>
      ['', 'src', 'src/vendors'].some((base) => existsSync(join(PROJECT_ROOT, base, path)));
    assert.ok(named.length > 0);
    assert.deepEqual(
      named.filter((path) => !exists(path)),
      [],
    );
  });
});

describe("the docs' links", function () {
  this.timeout(60_000);
  let installed: string[];
  before(async () => {
    installed = (await succeed('tar', ['-tzf', await packed()]))
      .split('\n')
      .map((path) => path.replace('package/', ''));
  });

  const anchors = (page: string) =>
    [...readPage(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title!
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );

  for (const page of PAGES) {
    it(`lead somewhere in the installed package from ${page}`, () => {
      assert.ok(installed.includes(page));
      for (const [link, file, anchor] of readPage(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
        const target = file ? join(dirname(page), file) : page;
        // Only the README's screenshot is installed, since the others would double the package's size.
        const staysBehind = page !== 'README.md' && target.endsWith('.png');
        assert.ok(staysBehind ? existsSync(join(PROJECT_ROOT, target)) : installed.includes(target), link);
        if (anchor) assert.ok(anchors(target).includes(anchor), link);
      }
    });
  }
});
