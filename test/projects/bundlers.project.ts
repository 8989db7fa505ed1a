import assert from 'node:assert/strict';
import { join } from 'node:path';
import { childProject } from '../support/child-project';
import { forEachTest } from '../support/each-test';
import { startOtlpReceiver } from '../support/otlp-receiver';
import { succeed } from '../support/packed';
import { runProgram } from '../support/run-script';
import { useScriptedVendor } from '../support/scripted-vendor';
import { snippet } from '../support/snippets';

const CALL = `const call = () => new Promise((resolve) => get(
  process.env.VENDOR_URL + '/v1/charges/ch_123', { headers: { host: 'api.stripe.com' } },
  (reply) => reply.resume().on('end', resolve)));`;

describe("a project's tools", () => {
  const vendor = useScriptedVendor('http');
  const receiver = forEachTest(startOtlpReceiver, (running) => running.close());
  const variables = () => ({
    VENDOR_URL: `http://127.0.0.1:${vendor.port}`,
    OTEL_EXPORTER_OTLP_ENDPOINT: receiver.url,
    OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
    OTEL_METRICS_EXPORTER: 'otlp',
  });

  for (const version of ['29.7.0', '30.5.2']) {
    it(`let short tests pass under Jest ${version}`, async () => {
      const STARTS = {
        sdk: `require('apidepth-otel/sdk').startApidepth();`,
        instrumentation: `new (require('apidepth-otel').ApidepthInstrumentation)();`,
      };
      const TESTS = {
        idle: `test('passes', () => expect(1).toBe(1));`,
        calling: `const { get } = require('node:http'); ${CALL} test('calls', call);`,
      };
      const files = Object.fromEntries(
        Object.entries(STARTS).flatMap(([start, startCode]) =>
          Object.entries(TESTS).map(([test, code]) => [`${start}-${test}.test.js`, startCode + code]),
        ),
      );
      // It keeps the process alive after each file's environment is gone, as further tests would.
      const lingering = {
        'linger.js': 'module.exports = () => new Promise((done) => setTimeout(done, 1500));',
      };
      const folder = await childProject({ jest: version }, { ...files, ...lingering });
      // With no backend, with one that refuses all, and with one that works.
      for (const env of [
        {},
        {
          ...variables(),
          OTEL_EXPORTER_OTLP_ENDPOINT: `${variables().VENDOR_URL}/?status=400&path=`,
          OTEL_BSP_SCHEDULE_DELAY: '200',
        },
        { ...variables(), OTEL_BSP_SCHEDULE_DELAY: '200', OTEL_METRIC_EXPORT_INTERVAL: '300' },
      ]) {
        const args = ['node_modules/jest/bin/jest.js', '--runInBand', '--globalTeardown=./linger.js'];
        const { code, stderr } = await runProgram(process.execPath, args, {
          cwd: folder,
          env: { VENDOR_URL: variables().VENDOR_URL, ...env },
        });
        assert.equal(code, 0, stderr);
        assert.match(stderr, /4 passed/);
        assert.doesNotMatch(stderr, /torn down|Cannot log after|threw/);
      }
    });
  }

  describe('bundle an ES module', () => {
    const APPLICATION = `
      import { get } from 'node:http';
      import { trackVendorCall } from 'apidepth-otel';
      import { startApidepth } from 'apidepth-otel/sdk';
      startApidepth();
      ${CALL}
      call().then(() => trackVendorCall({ vendor: 'queue', operation: 'send' }, () => {}));`;
    const WEBPACK = `require('webpack')(
      { mode: 'production', target: 'node', entry: './app.mjs', output: { path: __dirname + '/webpack' } },
      (error, stats) => { if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only')); });`;
    let folder: string;
    before(async () => {
      folder = await childProject(
        { webpack: '5.114.1', esbuild: '0.28.2' },
        { 'app.mjs': APPLICATION, 'build.cjs': WEBPACK },
      );
    });

    async function assertRecords(bundle: string) {
      const { code, stderr } = await runProgram(process.execPath, [join(folder, bundle)], {
        env: variables(),
      });
      assert.deepEqual([code, stderr], [0, '']);
      assert.deepEqual(
        receiver.spans.map(({ name }) => name),
        ['GET /v1/charges/:id', 'send'],
      );
    }

    it('with webpack in production mode', async () => {
      await succeed(process.execPath, ['build.cjs'], folder);
      await assertRecords('webpack/main.js');
    });

    it('with esbuild as an ES module, with the banner from Help', async () => {
      await succeed('sh', ['-c', snippet('docs/help.md', '--format=esm')], folder);
      await assertRecords('out.mjs');
    });
  });
});
