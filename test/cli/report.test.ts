import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readSavedReport } from '../../src/cli/saved-report';
import { ENCODINGS } from '../config/scratch-folder';
import { BIN, CALL, useLauncher } from './launch';

/** The demo of each release has written these. */
const SAVED = ['0.1.0', '0.2.0'].map((release) => join(__dirname, 'saved', `${release}.json`));

describe('saved reports', function () {
  this.timeout(60_000);
  const { launch, inScratch } = useLauncher();
  const command = (args: string[], env = {}) => launch([BIN, ...args], env, inScratch()).ended;
  const run = (flags: string[], script: string, env = {}) =>
    command(['run', ...flags, '--', process.execPath, '-e', CALL + script], env);
  const read = (name: string) => readFileSync(inScratch(name), 'utf8');
  const BROKEN = `for (let i = 0; i < 20; i++) call('/broken');`;

  for (const file of SAVED) {
    it(`of ${file.slice(-10, -5)} open whole, in each form`, async () => {
      const { calls, vendors, findings } = JSON.parse(readFileSync(file, 'utf8'));
      const [shown, compared] = await Promise.all([
        command(['report', file, '--html', 'r.html', '--markdown', 'r.md', '--fail-on', 'problem']),
        command(['report', file, '--baseline', file, '--fail-on', 'warning']),
      ]);
      assert.deepEqual([shown.code, compared.code], [3, 0], shown.stderr + compared.stderr);
      for (const text of [shown.stdout, read('r.md')]) {
        assert.match(text, new RegExp(`${calls} calls to ${vendors.length} vendors`));
        assert.match(text, /POST \/v1\/payment_intents/);
        assert.doesNotMatch(text, /undefined|NaN/);
      }
      assert.ok(read('r.html').includes(JSON.stringify(findings[0].message)));
    });
  }

  for (const [name, encode] of Object.entries(ENCODINGS)) {
    it(`are read in ${name}`, () => {
      writeFileSync(inScratch('saved.json'), encode(readFileSync(SAVED[1], 'utf8')));
      assert.deepEqual(readSavedReport(inScratch('saved.json')), readSavedReport(SAVED[1]));
    });
  }

  it('show the same again, and let known findings pass the gate', async () => {
    const first = await run(['--json', 'base.json', '--fail-on', 'problem'], BROKEN);
    assert.equal(first.code, 3);
    const [again, same, more] = await Promise.all([
      command(['report', 'base.json']),
      run(['--baseline', 'base.json', '--fail-on', 'problem', '--json', 'now.json'], BROKEN),
      run(['--baseline', 'base.json', '--fail-on', 'warning'], BROKEN + BROKEN),
    ]);
    assert.ok(again.stdout.includes('GET /broken') && first.stderr.startsWith(again.stdout), again.stdout);
    assert.deepEqual([same.code, JSON.parse(read('now.json')).findings[0].known], [0, true]);
    assert.match(same.stderr, /acme \(known\):[^]*Since the baseline\n  Nothing fell/);
    assert.equal(more.code, 3);
    assert.match(more.stderr, /fails this run for: .*more_calls/);
  });

  it("add Markdown to GitHub's summary of the step", async () => {
    writeFileSync(inScratch('step.md'), 'Earlier\n');
    await run(['--markdown', inScratch('step.md')], 'call()', { GITHUB_STEP_SUMMARY: inScratch('step.md') });
    assert.match(read('step.md'), /^Earlier\n## apidepth-otel: 1 call to 1 vendor/);
  });

  it('are refused by name before the command starts', async () => {
    const wrongType = readFileSync(SAVED[1], 'utf8').replace(/"p95": [\d.]+/, '"p95": "<b>"');
    const files = {
      'cut.json': '{ "calls": 1',
      'other.json': '{ "name": "shop" }',
      'type.json': wrongType,
      'huge.json': '',
    };
    for (const [name, text] of Object.entries(files)) writeFileSync(inScratch(name), text);
    truncateSync(inScratch('huge.json'), 1e9);
    const causes = {
      'missing.json': 'there is no such file',
      'cut.json': 'not JSON, or it is cut off',
      'other.json': 'not a report .* "startedAt" is missing',
      'type.json': '"vendors.0.latencyMs.p95" is missing or wrong',
      'huge.json': 'over the limit of 50 MB',
    };
    for (const [name, cause] of Object.entries(causes))
      assert.throws(() => readSavedReport(inScratch(name)), new RegExp(`${name} cannot be read: .*${cause}`));
    const { code, stdout, stderr } = await run(['--baseline', 'other.json'], 'console.log("started")');
    assert.deepEqual([code, stdout], [1, '']);
    assert.match(stderr, /^apidepth-otel: other\.json cannot be read: .*\n$/);
  });

  it('are never written to a flag, or over each other', async () => {
    const endings = await Promise.all([
      command(['run', '--json', '--', process.execPath, '-e', '']),
      command(['run', '--html', '--ui', '--', process.execPath, '-e', '']),
      run(['--json', 'a', '--html', './a'], ''),
      command(['report', SAVED[0], '--baseline', 'b', '--markdown', 'b']),
    ]);
    for (const { code, stderr } of endings)
      assert.deepEqual([code, /name of a file|given twice/.test(stderr)], [1, true]);
    assert.deepEqual(readdirSync(inScratch()), []);
  });

  describe('of a run that could see nothing', () => {
    it('blame a broken config file, and fail the gate', async () => {
      writeFileSync(inScratch('apidepth.config.json'), '{ "ignoredHosts": ["a.test"] "sampleRate": 1 }');
      const { code, stderr } = await run(['--fail-on', 'problem'], BROKEN);
      assert.equal(code, 3);
      assert.match(
        stderr,
        /could see no call\. Nothing is recorded until you correct the mistake in .*apidepth\.config\.json/,
      );
      assert.doesNotMatch(stderr, /NODE_OPTIONS/);
    });

    it('fail the gate where no process was seen', async () => {
      const { code, stderr } = await command(['run', '--fail-on', 'problem', '--', 'sh', '-c', 'touch ran']);
      assert.deepEqual([code, existsSync(inScratch('ran'))], [3, true]);
      assert.match(stderr, /No Node\.js process was seen/);
    });

    it('blame no process that was seen', async () => {
      const endings = await Promise.all([
        run(['--fail-on', 'problem'], 'call()', { APIDEPTH_EXTRA_VENDORS: '' }),
        run(['--fail-on', 'problem'], ''),
      ]);
      for (const { code, stderr } of endings)
        assert.deepEqual([code, /NODE_OPTIONS/.test(stderr)], [0, false]);
    });
  });
});
