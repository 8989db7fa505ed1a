import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { startOtlpReceiver } from './support/otlp-receiver';
import { packed, succeed } from './support/packed';
import { PROJECT_ROOT, runScript } from './support/run-script';
import { startScriptedVendor } from './support/scripted-vendor';

const APPLICATION = `
  import { get } from 'node:http';
  import { startApidepth } from 'apidepth-otel/sdk';
  const apidepth = startApidepth();
  const headers = { host: 'api.stripe.com' };
  get(process.env.VENDOR_URL + '/v1/charges/ch_123?key=SECRET', { headers }, (response) =>
    response.resume().on('end', () => apidepth.shutdown()),
  );
`;

async function assertRecordsACall(folder: string, script: string) {
  const [vendor, receiver] = [await startScriptedVendor('http'), await startOtlpReceiver()];
  try {
    await succeed(process.execPath, [script], folder, {
      VENDOR_URL: `http://127.0.0.1:${vendor.port}`,
      OTEL_EXPORTER_OTLP_ENDPOINT: receiver.url,
      OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
    });
    assert.deepEqual(
      receiver.spans.map((span) => span.name),
      ['GET /v1/charges/:id'],
    );
  } finally {
    await Promise.all([vendor.close(), receiver.close()]);
  }
}

describe('the package', function () {
  this.timeout(300_000);
  let scratch: string;
  let tarball: string;

  before(async () => {
    scratch = mkdtempSync(join(tmpdir(), 'apidepth-package-'));
    tarball = await packed();
  });
  after(() => rmSync(scratch, { recursive: true, force: true }));

  it('passes publint and attw', async () => {
    await succeed('npx', ['publint', 'run', '--strict', tarball]);
    await succeed('npx', ['attw', tarball]);
  });

  it('installs from its tarball, with one copy of the API, and records a call', async () => {
    const folder = join(scratch, 'project');
    mkdirSync(folder);
    writeFileSync(join(folder, 'package.json'), '{}');
    writeFileSync(join(folder, 'app.mjs'), APPLICATION);
    await succeed('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', tarball], folder);
    await assertRecordsACall(folder, 'app.mjs');
    assert.match(await succeed('npx', ['apidepth-otel', '--help'], folder), /explain/);
    const copies = await succeed('npm', ['ls', '--all', '--parseable', '@opentelemetry/api'], folder);
    assert.equal(copies.trim().split('\n').length, 1, copies);
  });

  it('has types that compile under exactOptionalPropertyTypes', async () => {
    const folder = mkdtempSync(join(PROJECT_ROOT, '.snippets-'));
    const source = `
      import type { Instrumentation } from '@opentelemetry/instrumentation';
      import { ApidepthExporter, ApidepthInstrumentation, ApidepthSpanProcessor } from 'apidepth-otel';
      import { startApidepth } from 'apidepth-otel/sdk';
      const options = { apiKey: process.env.KEY, enabled: undefined, extraVendors: { a: { hosts: process.env.HOST } } };
      export const instrumentation: Instrumentation = new ApidepthInstrumentation(options);
      export const others = [new ApidepthExporter(options), new ApidepthSpanProcessor(options), startApidepth(options)];`;
    writeFileSync(join(folder, 'app.ts'), source);
    const flags =
      '--ignoreConfig --noEmit --strict --exactOptionalPropertyTypes --module node20 --types node';
    await succeed('npx', ['tsc', ...flags.split(' '), join(folder, 'app.ts')]).finally(() =>
      rmSync(folder, { recursive: true }),
    );
  });

  it('stays under 1.5 MB, with the licences of what is bundled', () => {
    assert.ok(statSync(tarball).size < 1_500_000, `${statSync(tarball).size} bytes`);
    const licences = readFileSync(join(PROJECT_ROOT, 'dist/THIRD-PARTY-LICENSES.txt'), 'utf8');
    assert.match(licences, /^Name: @opentelemetry\/sdk-trace\nVersion: 2\..*Apache License/ms);
    assert.match(licences, /^Name: jsonc-parser\n.*MIT License/ms);
  });

  it('works inside a minified one-file bundle', async () => {
    const stdin = { contents: APPLICATION, resolveDir: PROJECT_ROOT };
    buildSync({
      stdin,
      bundle: true,
      minify: true,
      platform: 'node',
      outfile: join(scratch, 'bundle.cjs'),
      logLevel: 'silent',
    });
    await assertRecordsACall(scratch, 'bundle.cjs');
  });

  it('gives import and require the same exports, and loads no part that is on demand', async () => {
    const { stdout, stderr } = await runScript(`
      const required = require('apidepth-otel');
      const heavy = Object.keys(require.cache).filter((file) => /sdk-node|commander|re2js|dist.(cli|own-sdk|prices|exit-report|run-watch)/.test(file));
      import('apidepth-otel').then((imported) => {
        const names = Object.keys(required).filter((name) => imported[name] === required[name]);
        console.log(JSON.stringify({ heavy, names: names.filter((name) => !name.startsWith('ATTR_')).sort(), all: names.length === Object.keys(required).length }));
      });
    `);
    const names = [
      'ApidepthExporter',
      'ApidepthInstrumentation',
      'ApidepthSpanProcessor',
      'reportCircuitState',
      'trackVendorCall',
    ];
    assert.deepEqual(JSON.parse(stdout || stderr), { heavy: [], names, all: true });
  });
});
