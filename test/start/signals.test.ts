import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startHttpServer } from '../support/server';
import { until } from '../support/until';
import { REGISTER, type World, app, inWorlds, reportedCalls, runNode, script, startNode } from './child';

/** For each of the two things that happen at the end: its variables, and the calls that it has got. */
const MODES = [
  { env: (world: World) => world.env.toOtlp, calls: (world: World) => [world.vendorSpans().length] },
  { env: (world: World) => world.env.base, calls: (_: World, stderr: string) => reportedCalls(stderr) },
];
const STAY = 'const busy = setInterval(() => {}, 1000);';
const raise = (signal: string) => `process.kill(process.pid, '${signal}');`;

/** Runs `body` with a destination and without one. Both must end alike. */
function assertEnds(body: string, ending: string | number, calls: number, stdout = '', flags: string[] = []) {
  return inWorlds(MODES, async (mode, world) => {
    const end = await runNode([...flags, ...REGISTER, ...script(body)], mode.env(world));
    assert.deepEqual(
      [end.code ?? end.signal, mode.calls(world, end.stderr), end.stdout],
      [ending, [calls], stdout],
    );
  });
}

describe('a signal, with a destination and with the report', () => {
  let scratch: string;
  before(() => (scratch = mkdtempSync(join(tmpdir(), 'signals-'))));
  after(() => rmSync(scratch, { recursive: true }));

  for (const signal of ['SIGHUP', 'SIGUSR2']) {
    it(`loses no call to ${signal}, which still ends the process`, () =>
      assertEnds(`${STAY} await call(); ${raise(signal)}`, signal, 1));
  }

  it('does nothing when it is only emitted', () =>
    assertEnds(
      `await call();
      for (const name of ['SIGTERM', 'SIGINT', 'SIGHUP', 'SIGUSR2'])
        for (const args of [[], [name], [name, os.constants.signals[name]], ['SIGKILL'], [0], [new Error()]]) {
          process.emit(name, ...args);
          await new Promise((resolve) => setImmediate(() => resolve(process.emit(name, ...args))));
        }
      await call();`,
      0,
      2,
    ));

  it('does nothing when the handler of a real one emits it', () =>
    assertEnds(
      `${STAY}
      process.on('SIGQUIT', () => { process.emit('SIGTERM'); ${raise('SIGINT')} });
      process.on('SIGINT', () => { process.emit('SIGTERM', 'SIGTERM', 15); call().then(() => clearInterval(busy)); });
      ${raise('SIGQUIT')}`,
      0,
      1,
    ));

  it('ends the process when raising it is the last act', () =>
    assertEnds(`await call(); setTimeout(() => { ${raise('SIGHUP')} }, 20);`, 'SIGHUP', 1));

  it('ends the process when a handler cleans up and raises it again, as under nodemon', () =>
    assertEnds(
      `${STAY} process.on('beforeExit', () => {});
      process.once('SIGUSR2', () => call().then(() => setTimeout(() => { clearInterval(busy); ${raise('SIGUSR2')} }, 20)));
      ${raise('SIGUSR2')}`,
      'SIGUSR2',
      1,
    ));

  it('ends a call that is still open', () =>
    assertEnds(
      `${STAY} http.request(process.env.VENDOR_URL, { method: 'POST', path: '/held' }).flushHeaders();
      await call(); ${raise('SIGTERM')}`,
      'SIGTERM',
      2,
    ));

  it("runs none of the application's exit listeners", () =>
    assertEnds(
      `${STAY} process.on('exit', () => console.log('exit')); await call(); ${raise('SIGTERM')}`,
      'SIGTERM',
      1,
    ));

  it("leaves SIGUSR2 to Node's heap snapshot and diagnostic report", async () => {
    for (const flag of ['--heapsnapshot-signal=SIGUSR2', '--report-on-signal']) {
      const body = `await call(); process.chdir(${JSON.stringify(scratch)}); ${raise('SIGUSR2')} await call();`;
      await inWorlds([flag], async (_, world) => {
        const { code, stderr } = await runNode([flag, ...REGISTER, ...script(body)], world.env.base);
        assert.deepEqual([code, reportedCalls(stderr)], [0, [2]]);
      });
    }
    assert.match(readdirSync(scratch).sort().join(), /^Heap.*\.heapsnapshot,report.*\.json/);
  });

  it('ends a process under nohup just as it does without us', () =>
    inWorlds([0], async (_, world) => {
      const body = `await call(); ${raise('SIGHUP')} await call();`;
      const endings = [[], REGISTER].map((flags) => {
        const env = { PATH: process.env.PATH, ...world.env.toOtlp };
        return once(spawn('nohup', [process.execPath, ...flags, ...script(body)], { env }), 'exit');
      });
      assert.deepEqual(await endings[1], await endings[0]);
    }));

  it('ends a process that has both the report and a destination', () =>
    inWorlds([0], async (_, world) => {
      const { APIDEPTH_API_KEY: KEY, ...env } = world.env.toApidepth;
      const body = `${STAY} startApidepth({ apiKey: process.env.KEY }); await call(); ${raise('SIGTERM')}`;
      const { signal } = await runNode([...REGISTER, ...script(body)], { ...env, KEY });
      assert.deepEqual([signal, world.collector.events.length], ['SIGTERM', 1]);
    }));

  it('ends a process that holds two copies of the package, after the work of both', () =>
    inWorlds([0], async (_, world) => {
      const { APIDEPTH_API_KEY: KEY, ...env } = world.env.toApidepth;
      const body = `${STAY} for (const file in require.cache) delete require.cache[file];
        require('apidepth-otel/sdk').startApidepth({ apiKey: process.env.KEY }); await call(); ${raise('SIGTERM')}`;
      const { signal } = await runNode([...REGISTER, ...script(body)], { ...env, KEY });
      assert.deepEqual([signal, world.collector.events.length], ['SIGTERM', 1]);
    }));

  it('is not taken for handled because a handler was there earlier', () =>
    assertEnds(
      `${STAY} process.on('SIGTERM', call).off('SIGTERM', call); await call(); ${raise('SIGTERM')}`,
      'SIGTERM',
      1,
    ));

  it("is not taken for handled because of signal-exit 3's listener", () =>
    assertEnds(
      `${STAY} process.__signal_exit_emitter__ = { count: 1 };
      process.on('SIGTERM', function last() {
        if (process.listenerCount('SIGTERM') === 1) process.off('SIGTERM', last).kill(process.pid, 'SIGTERM');
      });
      await call(); ${raise('SIGTERM')}`,
      'SIGTERM',
      1,
    ));

  it('is hidden from a handler that was there before the start', () =>
    inWorlds([0], async (_, world) => {
      const body = `${STAY} process.on('SIGTERM', () => console.log(process.listenerCount('SIGTERM'), clearInterval(busy)));
        startApidepth(); ${raise('SIGTERM')}`;
      assert.equal((await runNode(script(body), world.env.toOtlp)).stdout, '1 undefined\n');
    }));

  it('is flushed for again in a process that has survived one', () =>
    inWorlds([0], async (_, world) => {
      // A callback that returns true keeps signal-exit from ending the process.
      const body = `${STAY} require('signal-exit').onExit(() => {
        const wait = setInterval(() => {
          if (process.listenerCount('SIGTERM') > 0) call(clearInterval(wait)).then(() => { ${raise('SIGTERM')} });
        }, 10);
        return true;
      });
      ${raise('SIGHUP')}`;
      const { signal } = await runNode([...REGISTER, ...script(body)], world.env.toOtlp);
      assert.deepEqual([signal, world.vendorSpans().length], ['SIGTERM', 1]);
    }));

  describe('that comes twice', () => {
    /** Takes nothing at the first attempt, so that a flush which is cut short shows. */
    const failOnce = ({ collector }: World) =>
      (collector.fault = (response, attempt) => attempt === 1 && !!response.writeHead(503).end());

    it('counts once if the second follows at once', () =>
      inWorlds([0], async (_, world) => {
        failOnce(world);
        const body = `${STAY} await call(); setTimeout(() => { ${raise('SIGINT')} }, 50); ${raise('SIGINT')}`;
        const { signal } = await runNode([...REGISTER, ...script(body)], world.env.toApidepth);
        assert.deepEqual([signal, world.collector.events.length], ['SIGINT', 1]);
      }));

    it('ends the flush if the second comes later', () =>
      inWorlds([0], async (_, world) => {
        const backend = await startHttpServer(() => {});
        const { child, printed, ended } = startNode(
          [...REGISTER, ...script(`${STAY} await call(); console.log('called')`)],
          {
            ...world.env.toOtlp,
            OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${backend.port}`,
            OTEL_EXPORTER_OTLP_TIMEOUT: '20000',
          },
        );
        await printed('called');
        child.kill('SIGINT');
        const pressing = setInterval(() => child.kill('SIGINT'), 500);
        const { signal, stderr } = await ended;
        clearInterval(pressing);
        await backend.close();
        // A flush that runs to its limit says what it has not delivered.
        assert.deepEqual([signal, stderr], ['SIGINT', '']);
      }));

    it('loses nothing to one Ctrl-C at a terminal, under npm start with bash', () =>
      inWorlds([0], async (_, world) => {
        failOnce(world);
        const start = `node -r '${require.resolve('../../dist/register.js')}' '${app('server.cjs')}'`;
        writeFileSync(join(scratch, 'package.json'), JSON.stringify({ scripts: { start } }));
        const npm = 'exec npm start --script-shell=bash --no-update-notifier';
        const terminal = spawn('script', ['-qec', npm, '/dev/null'], {
          cwd: scratch,
          env: { PATH: process.env.PATH, HOME: scratch, ...world.env.toBoth },
          timeout: 50_000,
        });
        const ended = once(terminal, 'close');
        let screen = '';
        terminal.stdout.on('data', (chunk) => (screen += chunk));
        await Promise.race([ended, until(() => screen.includes('called'), 'the call', 30_000)]);
        terminal.stdin.write('\u0003');
        await ended;
        assert.deepEqual([world.vendorSpans().length, world.collector.events.length], [1, 1]);
      }));
  });
});
