import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { BIN, CALL, useLauncher } from '../cli/launch';

describe('register with no destination', () => {
  const { launch, inScratch } = useLauncher();
  function start(script: string, flag = '--require') {
    writeFileSync(inScratch('app.cjs'), CALL + script);
    return launch([flag, 'apidepth-otel/register', inScratch('app.cjs')]);
  }
  const headlines = (stderr: string) => stderr.match(/(?<=^apidepth-otel: )\w+ \w+/gm);
  const WAIT = `call().then(() => console.log('ready')); setInterval(() => {}, 1000);`;

  it('prints the report at exit, with how to send the data somewhere', async () => {
    const { code, stdout, stderr } = await start('call().then(() => process.exit(4))').ended;
    assert.deepEqual([code, stdout], [4, '']);
    assert.match(
      stderr,
      /GET \/orders\/:id +1 [^]*\nTo send this data somewhere, set OTEL_EXPORTER_OTLP_ENDPOINT/,
    );
  });

  for (const flag of ['--require', '--import']) {
    it(`prints one report with the calls of worker threads, by ${flag}`, async () => {
      const script = `const { isMainThread, Worker } = require('node:worker_threads');
        call(); if (isMainThread) { new Worker(__filename); new Worker(__filename); }`;
      assert.deepEqual(headlines((await start(script, flag).ended).stderr), ['3 calls']);
    });
  }

  it('is silent in a forked child that made no calls', async () => {
    const script = `if (!process.send) { require('node:child_process').fork(__filename); call(); }`;
    assert.deepEqual(headlines((await start(script).ended).stderr), ['1 call']);
  });

  it('is silent in a launcher when set in NODE_OPTIONS', async () => {
    const script = `child_process.spawn(process.execPath, ['-e', ${JSON.stringify(`${CALL} call()`)}], { stdio: 'inherit' })`;
    const { stderr } = await launch(['-e', script], { NODE_OPTIONS: '--require apidepth-otel/register' })
      .ended;
    assert.deepEqual(headlines(stderr), ['1 call']);
  });

  it("runs the application's beforeExit listener once", async () => {
    const { stdout } = await start(`call(); process.on('beforeExit', () => console.log('drained'))`).ended;
    assert.equal(stdout, 'drained\n');
  });

  it('leaves the report to run', async () => {
    const command = [process.execPath, '--require', 'apidepth-otel/register', '-e', `${CALL} call()`];
    assert.deepEqual(headlines((await launch([BIN, 'run', '--', ...command]).ended).stderr), ['1 call']);
  });

  it('says so when there were no vendor calls', async () => {
    assert.deepEqual(headlines((await start('').ended).stderr), ['no vendor']);
  });

  it('prints it on Ctrl-C, which still ends the process', async () => {
    const { child, printed, ended } = start(WAIT);
    await printed(/ready/);
    child.kill('SIGINT');
    const { signal, stderr } = await ended;
    assert.deepEqual([signal, headlines(stderr)], ['SIGINT', ['1 call']]);
  });

  it('prints it before signal-exit ends the process', async () => {
    const signalExit = JSON.stringify(require.resolve('signal-exit'));
    const { child, printed, ended } = start(
      `${WAIT} require(${signalExit}).onExit(() => console.log('cleaned'))`,
    );
    await printed(/ready/);
    child.kill('SIGINT');
    const { signal, stdout, stderr } = await ended;
    assert.deepEqual([signal, stdout, headlines(stderr)], ['SIGINT', 'ready\ncleaned\n', ['1 call']]);
  });

  for (const on of ['on', 'once', 'prependOnceListener']) {
    it(`leaves a signal to a handler that the application added with ${on}`, async () => {
      const { child, printed, ended } = start(
        `${WAIT} process.${on}('SIGTERM', () => call().then(() => process.exit(6)))`,
      );
      await printed(/ready/);
      child.kill('SIGTERM');
      const { code, stderr } = await ended;
      assert.deepEqual([code, headlines(stderr)], [6, ['2 calls']]);
    });
  }
});
