import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { useLauncher } from './cli/launch';
import { lineOf } from './cli/watched-server';
import { startOtlpReceiver } from './support/otlp-receiver';
import { snippet } from './support/snippets';
import { until } from './support/until';

describe('npm run demo', function () {
  this.timeout(60_000);
  const { launch, inScratch } = useLauncher();
  const demo = (args: string[], env = {}) =>
    launch([require.resolve('tsx/cli'), 'examples/demo/main.ts', ...args], env);

  it('ends by itself with the spans that arrived and the report, which agree', async () => {
    const { code, stdout, stderr } = await demo(['--json', inScratch('report.json')]).ended;
    assert.equal(code, 0, stderr);
    const { calls, findings, log, costUsd, unpricedCalls, otherHosts } = JSON.parse(
      readFileSync(inScratch('report.json'), 'utf8'),
    );

    assert.match(stdout, /simulated vendors/);
    assert.ok(stdout.includes(`The receiver got ${calls} spans`), stdout);
    assert.match(stdout, /36 +stripe +GET \/v1\/customers\/:id +success/);
    assert.ok(stderr.includes(`${calls} calls to 4 vendors`), stderr);
    assert.doesNotMatch(stdout + stderr, /cus_|private-shop|sk_test/);
    assert.match(stdout, /POST \/carts\/:cart\/checkout .*(\n +stripe .*)+\n +aws.*PutItem.*\n +openai /);
    // Figures differ from run to run, but a line of the shop does not.
    const shape = (text: string) => text.replace(/(?<![:\d])\d[\d.,]*( m?s\b)?/g, '0').replace(/ +/g, ' ');
    for (const line of snippet('README.md', 'Estimated AI cost').split('\n'))
      assert.ok(shape(stderr).includes(shape(line)), `The README shows "${line}", but not:\n${stderr}`);
    const sourceOf = (code: string) =>
      `shop/app.mjs:${lineOf(readFileSync('examples/demo/shop/app.mjs', 'utf8'), code)}`;
    assert.match(
      findings.find(({ kind }) => kind === 'n_plus_one').message,
      new RegExp(`GET /admin/orders .* ${sourceOf('customers.retrieve')},`),
    );
    const refused = log.find(({ errorCode }) => errorCode === 'model_not_found');
    assert.deepEqual([refused.status, refused.source], [404, sourceOf('gpt-4-32k')]);
    assert.match(refused.requestId, /^req_/);
    assert.equal(log.find(({ model }) => model === 'gpt-4o-mini').tokens.cacheRead, 1920);
    assert.ok(costUsd > 0 && unpricedCalls === 0);
    assert.deepEqual(otherHosts, ['api.parcels.example']);
    const found = findings.map(({ vendor, kind }) => `${vendor} ${kind}`);
    for (const expected of [
      'stripe failing',
      'stripe retries_hide_failures',
      'stripe n_plus_one',
      'openai calls_refused',
      'github throttled',
      'github deprecated',
    ]) {
      assert.ok(found.includes(expected), `${expected} is not among ${found}`);
    }
  });

  it('with --forever, sends traces and metrics to OTEL_EXPORTER_OTLP_ENDPOINT until it is stopped', async () => {
    const receiver = await startOtlpReceiver();
    try {
      const { child, ended } = demo(['--forever'], {
        OTEL_EXPORTER_OTLP_ENDPOINT: receiver.url,
        OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
        OTEL_BSP_SCHEDULE_DELAY: '200',
        OTEL_METRIC_EXPORT_INTERVAL: '500',
        OTEL_METRIC_EXPORT_TIMEOUT: '500',
      });
      const hasDuration = () => receiver.metrics.some(({ name }) => name === 'apidepth.call.duration');
      await until(() => receiver.spans.length > 20 && hasDuration(), 'spans and metrics', 40_000);
      process.kill(-child.pid!, 'SIGINT');
      const { stderr } = await ended;
      const calls = receiver.spans.filter(({ attributes }) => 'apidepth.vendor' in attributes);
      assert.match(stderr, new RegExp(`: ${calls.length} calls to \\d vendors`));
    } finally {
      await receiver.close();
    }
  });
});
