import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startOtlpReceiver } from '../support/otlp-receiver';
import { startHttpServer } from '../support/server';
import { BIN, CALL, ROOT, useLauncher } from './launch';

describe('apidepth-otel run', function () {
  this.timeout(40_000);
  const { launch, inScratch } = useLauncher();
  const run = (args: string[], env = {}) => launch([BIN, 'run', ...args], env);
  const runScript = (script: string, env = {}) => run(['--', process.execPath, '-e', CALL + script], env);

  /** Returns the copy's bin. */
  function copyPackage(folder: string) {
    cpSync(join(ROOT, 'dist'), inScratch(folder, 'dist'), { recursive: true });
    cpSync(join(ROOT, 'package.json'), inScratch(folder, 'package.json'));
    symlinkSync(realpathSync(join(ROOT, 'node_modules')), inScratch('node_modules'));
    return inScratch(folder, 'dist/cli/main.js');
  }

  it('leaves stdin, stdout and the exit code to the command, and reports on stderr and in JSON', async () => {
    const script = `${CALL} process.stdin.pipe(process.stdout); process.exitCode = 7; call().then(() => call('/broken'))`;
    const running = run(['--json', inScratch('report.json'), '--', process.execPath, '-e', script]);
    running.child.stdin.end('typed');
    const { code, stdout, stderr } = await running.ended;

    assert.deepEqual([code, stdout], [7, 'typed']);
    assert.match(
      stderr,
      /2 calls to 1 vendor in \d+ s, 1 failed[^]*GET \/broken .* 1 server error[^]*GET \/orders\/:id/,
    );
    assert.ok(!stderr.includes('\u001b'));
    const { vendors } = JSON.parse(readFileSync(inScratch('report.json'), 'utf8'));
    assert.deepEqual([vendors[0].name, vendors[0].outcomes], ['acme', { success: 1, server_error: 1 }]);
    assert.deepEqual(readdirSync(inScratch()), ['report.json']);
  });

  for (const [ending, code, signal] of [
    ['process.exit(3)', 3, null],
    ['throw new Error("crash")', 1, null],
    ['process.kill(process.pid, "SIGKILL")', null, 'SIGKILL'],
  ] as const) {
    it(`counts the calls just before ${ending}`, async () => {
      const ended = await runScript(`Promise.all([call(), call(), call()]).then(() => { ${ending} })`).ended;
      assert.deepEqual([ended.code, ended.signal], [code, signal]);
      assert.match(ended.stderr, /3 calls to 1 vendor/);
    });
  }

  it('records a call without loading OpenTelemetry', async () => {
    const heavy =
      'Object.keys(require.cache).filter((file) => /@opentelemetry|joined.(api|telemetry|spans)/.test(file))';
    const { stdout, stderr } = await runScript(`call().then(() => console.log(${heavy}))`).ended;
    assert.equal(stdout, '[]\n');
    assert.match(stderr, /1 call to 1 vendor/);
  });

  it('counts a call whose body is unfinished at exit', async () => {
    const { stderr } = await runScript(`fetch(process.env.VENDOR_URL + '/stream').then(() => process.exit())`)
      .ended;
    assert.match(stderr, /1 call to 1 vendor/);
  });

  it('counts calls that hang until the exit, and says so', async () => {
    const script = `for (let i = 0; i < 5; i++) call('/hang'); call().then(() => process.exit())`;
    const { stderr } = await runScript(script).ended;
    assert.match(
      stderr,
      /6 calls to 1 vendor in \d+ s, none failed, 5 unfinished[^]*! acme: 5 calls had no reply/,
    );
  });

  it('blames a blocked event loop on the application', async () => {
    const block = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 600)';
    const { stderr } = await runScript(`call().then(() => { call(); ${block} })`).ended;
    assert.match(stderr, /! acme: Your application's event loop was blocked/);
  });

  describe('--fail-on', () => {
    const problem = `[1, 2, 3].forEach(() => call('/broken'));`;
    const warning = `call('/deprecated');`;
    for (const [severity, script, expected] of [
      ['problem', problem, 3],
      ['warning', problem, 3],
      ['warning', warning, 3],
      ['problem', warning, 0],
      ['warning', `${problem} process.exitCode = 7`, 7],
    ] as const) {
      it(`${severity} exits with ${expected} after ${script}`, async () => {
        const args = [
          '--fail-on',
          severity,
          '--json',
          '-',
          process.execPath,
          '-p',
          `${CALL} ${script}; 'mine'`,
        ];
        const { code, stdout, stderr } = await run(args).ended;
        assert.equal(code, expected);
        assert.equal(/fails this run for: (failing|deprecated)/.test(stderr), expected === 3);
        assert.equal(JSON.parse(stdout.replace(/^mine\n/, '')).findings.length, 1);
      });
    }
  });

  it('gives its config file to a child in another folder', async () => {
    writeFileSync(inScratch('apidepth.config.json'), '{ "extraVendors": { "filed": "127.0.0.1" } }');
    const script = `child_process.spawnSync(process.execPath, ['-e', ${JSON.stringify(`${CALL} call()`)}], { cwd: '/' })`;
    const env = { APIDEPTH_EXTRA_VENDORS: undefined };
    const { stderr } = await launch([BIN, 'run', process.execPath, '-e', script], env, inScratch()).ended;
    assert.match(stderr, /^filed +1 /m);
  });

  describe('NODE_OPTIONS in a script', () => {
    const shell = (line: string) => `child_process.spawn('sh', ['-c', ${JSON.stringify(line)}])`;
    for (const [how, script, isNamed] of [
      ['set in a shell', shell('NODE_OPTIONS=--no-warnings true'), true],
      ['added to', shell('NODE_OPTIONS="$NODE_OPTIONS --no-warnings" true'), false],
    ] as const) {
      it(`is ${isNamed ? '' : 'not '}named as a cause when it is ${how}`, async () => {
        writeFileSync(
          inScratch('app.cjs'),
          `${CALL} const child_process = require('node:child_process'); call(); ${script}`,
        );
        const { stderr } = await run([process.execPath, inScratch('app.cjs')]).ended;
        assert.equal(/A script overwrites NODE_OPTIONS/.test(stderr), isNamed, stderr);
      });
    }

    for (const [how, value] of [
      ['overwrites it', `'--title=mine'`],
      [
        'joins all its files into one, as next dev does',
        `process.env.NODE_OPTIONS.replace(/--require "(.*)"/, '--title=mine --require="$1 node:os"')`,
      ],
    ]) {
      it(`gets the preload back where a program ${how}`, async () => {
        const child = JSON.stringify(`${CALL} call(); process.title`);
        const env = `{ ...process.env, NODE_OPTIONS: ${value} }`;
        const { stdout, stderr } = await runScript(
          `child_process.spawn(process.execPath, ['-p', ${child}], { stdio: 'inherit', env: ${env} })`,
        ).ended;
        assert.equal(stdout, 'mine\n');
        assert.match(stderr, /1 call to 1 vendor/);
      });
    }

    it('is suggested as a cause when a shell script hides it', async () => {
      writeFileSync(inScratch('start.sh'), `NODE_OPTIONS= "${process.execPath}" -e "${CALL} call()"`);
      assert.match(
        (await run(['sh', inScratch('start.sh')]).ended).stderr,
        /no vendor calls[^]*overwrites NODE_OPTIONS/,
      );
    });
  });

  it('reports the webhooks that the application fails', async () => {
    const { stderr } =
      await runScript(`const server = http.createServer((_, response) => response.writeHead(500).end());
      server.listen(0, '127.0.0.1', async () => {
        const init = { method: 'POST', headers: { 'stripe-signature': 't=1,v1=a' } };
        for (let i = 0; i < 3; i++) await fetch('http://127.0.0.1:' + server.address().port, init);
        server.close();
      })`).ended;
    assert.match(stderr, /stripe: 3 received, 3 failed[^]*✗ stripe: Your application failed 3 of 3 webhooks/);
  });

  it('follows an npm script into tsx, cluster workers and worker threads', async () => {
    const tsx = require.resolve('tsx/cli');
    writeFileSync(inScratch('package.json'), JSON.stringify({ scripts: { start: `node "${tsx}" app.ts` } }));
    writeFileSync(inScratch('thread.cjs'), `${CALL} call('/thread')`);
    writeFileSync(
      inScratch('app.ts'),
      `${CALL} const cluster: any = require('node:cluster');
       if (cluster.isPrimary) { cluster.fork(); cluster.fork(); new (require('node:worker_threads').Worker)('./thread.cjs'); }
       call(cluster.isPrimary ? '/primary' : '/worker').then(() => cluster.worker?.disconnect());`,
    );
    const npm = [
      'npm',
      '--prefix',
      inScratch(),
      '--no-update-notifier',
      '--cache',
      inScratch('cache'),
      'start',
    ];
    const { code, stderr } = await run(npm).ended;
    assert.equal(code, 0, stderr);
    for (const row of [/\/primary +1 /, /\/worker +2 /, /\/thread +1 /, /4 calls/]) assert.match(stderr, row);
  });

  it("keeps the user's NODE_OPTIONS, and works from a path with spaces and quotes", async () => {
    const args = [
      copyPackage('a "b"'),
      'run',
      process.execPath,
      '-e',
      `${CALL} call(); console.log(process.title)`,
    ];
    const { stdout, stderr } = await launch(args, { NODE_OPTIONS: '--title=mine' }).ended;
    assert.equal(stdout, 'mine\n');
    assert.match(stderr, /1 call to 1 vendor/);
  });

  it('still runs a process in which the instrumentation cannot load, and says so', async () => {
    const bin = copyPackage('.');
    // Spoilt by the command, because `run` itself loads the same files.
    const script = `echo 'syntax of a later Node' > dist/run-watch.js; "${process.execPath}" -p '"ran"'`;
    const { code, stdout, stderr } = await launch([bin, 'run', 'sh', '-c', script], {}, inScratch()).ended;
    assert.deepEqual([code, stdout], [0, 'ran\n']);
    assert.match(stderr, /process \d+ \(Node v.*\) is not watched/);
  });

  for (const [sdk, instrumentation] of [
    [
      'the stock instrumentation',
      `new (require('@opentelemetry/instrumentation-undici').UndiciInstrumentation)()`,
    ],
    ['ApidepthInstrumentation', `new (require('apidepth-otel').ApidepthInstrumentation)()`],
  ]) {
    it(`does not disturb an application's own SDK with ${sdk}`, async () => {
      const receiver = await startOtlpReceiver();
      const script = `
        const sdk = new (require('@opentelemetry/sdk-node').NodeSDK)({ autoDetectResources: false, instrumentations: [${instrumentation}] });
        sdk.start(); call().then(() => sdk.shutdown());`;
      const env = { OTEL_EXPORTER_OTLP_ENDPOINT: receiver.url, OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json' };
      try {
        await launch(['-e', CALL + script], env).ended;
        assert.match((await runScript(script, env).ended).stderr, /1 call to 1 vendor/);
      } finally {
        await receiver.close();
      }
      const [alone, watched, ...more] = receiver.spans.map(({ name, attributes }) => [
        name,
        Object.keys(attributes),
      ]);
      assert.ok(alone);
      assert.deepEqual([watched, more], [alone, []]);
    });
  }

  it('prints one report when the application also loads register', async () => {
    const { stderr } = await run([process.execPath, '-r', 'apidepth-otel/register', '-e', `${CALL} call()`])
      .ended;
    assert.deepEqual(stderr.match(/^apidepth-otel: \w+ \w+/gm), ['apidepth-otel: 1 call']);
  });

  it('names the other hosts, with a setting that then works', async () => {
    const first = await runScript('call()', { APIDEPTH_EXTRA_VENDORS: undefined }).ended;
    const [, setting] = /no vendor calls[^]*APIDEPTH_EXTRA_VENDORS=(\S+)/.exec(first.stderr) ?? [];
    assert.match(
      (await runScript('call()', { APIDEPTH_EXTRA_VENDORS: setting }).ended).stderr,
      /^my-api +1 /m,
    );
  });

  describe('signals', () => {
    const WAIT = `call().then(() => console.log('ready')); setInterval(() => {}, 1000);`;

    for (const [target, signal] of [
      ['run alone', 'SIGTERM'],
      ['run alone', 'SIGINT'],
      ['the process group', 'SIGINT'],
    ] as const) {
      it(`gives the command one ${signal} when it is sent to ${target}`, async () => {
        const { child, printed, ended } = runScript(`${WAIT} process.on('${signal}', () => {
          console.log('signalled'); setTimeout(() => call().then(() => process.exit(5)), 300); })`);
        await printed(/ready/);
        process.kill(target === 'run alone' ? child.pid! : -child.pid!, signal);
        const { code, stdout, stderr } = await ended;
        assert.deepEqual([code, stdout], [5, 'ready\nsignalled\n']);
        assert.match(stderr, /2 calls to 1 vendor/);
      });
    }

    it('reports, then dies of the Ctrl-C that ended the command', async () => {
      const { child, printed, ended } = runScript(WAIT);
      await printed(/ready/);
      process.kill(-child.pid!, 'SIGINT');
      assert.equal((await ended).signal, 'SIGINT');
      assert.match((await ended).stderr, /1 call to 1 vendor/);
    });

    it('waits for an application that outlives its launcher after Ctrl-C', async () => {
      const app = `${CALL} ${WAIT} process.on('SIGINT', () => setTimeout(() => call().then(() => process.exit()), 300))`;
      const { child, printed, ended } = runScript(
        `child_process.spawn(process.execPath, ['-e', ${JSON.stringify(app)}], { stdio: 'inherit' })`,
      );
      await printed(/ready/);
      process.kill(-child.pid!, 'SIGINT');
      assert.match((await ended).stderr, /2 calls to 1 vendor/);
    });
  });

  describe('mistakes get one line, and start nothing', () => {
    const started = [process.execPath, '-p', '"started"'];
    async function assertRefused(args: string[], expectedCode: number, line: RegExp) {
      const { code, stdout, stderr } = await run(args).ended;
      assert.deepEqual([code, stdout, stderr.trimEnd().split('\n').length], [expectedCode, '', 1], stderr);
      assert.match(stderr, line);
    }

    it('no command', () => assertRefused(['--'], 1, /give a command to run/));
    it('a missing command', () =>
      assertRefused(['--', 'no-such-program'], 127, /command not found: no-such-program/));
    it('a file that is no program', () => assertRefused(['./package.json'], 126, /cannot run .*EACCES/));
    it('a JSON file in no directory', () =>
      assertRefused(['--json', inScratch('no', 'x'), ...started], 1, /--json.*ENOENT/));
    it('an unknown severity', () => assertRefused(['--fail-on', 'all', ...started], 1, /problem, warning/));
    it('a port that is no number', () => assertRefused(['--port', 'http', ...started], 1, /--port.*65535/));
    it('a port in use', async () => {
      const taken = await startHttpServer(() => {});
      await assertRefused(['--port', String(taken.port), ...started], 1, /it is in use/).finally(() =>
        taken.close(),
      );
    });
  });
});
