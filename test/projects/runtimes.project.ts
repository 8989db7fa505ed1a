import assert from 'node:assert/strict';
import http2 from 'node:http2';
import { join } from 'node:path';
import { reportedCalls, startWorld, type World } from '../start/child';
import { childProject } from '../support/child-project';
import { succeed } from '../support/packed';
import { runProgram } from '../support/run-script';
import { listen } from '../support/server';

const FILES = {
  'calls.mjs': `
    import http from 'node:http';
    import http2 from 'node:http2';
    import { request } from 'undici';
    const { origin } = new URL(process.env.VENDOR_URL);
    await (await fetch(origin + '/fetch')).text();
    await new Promise((resolve) => http.get(origin + '/http', (reply) => reply.resume().on('end', resolve)));
    await (await request(origin + '/undici')).body.text();
    const session = http2.connect(process.env.HTTP2_URL);
    await new Promise((resolve) => session.request({ ':path': '/streams' }).resume().on('end', resolve).end());
    session.close();
    process.emit('SIGTERM', 'SIGTERM');
    console.log('done');
    process.exitCode = 3;`,
  'register.mjs': `import 'apidepth-otel/register'; await import('./calls.mjs');`,
  'start.mjs': `
    import { startApidepth } from 'apidepth-otel/sdk';
    const { flush, shutdown } = startApidepth();
    await import('./calls.mjs');
    await flush();
    await shutdown();`,
  'class.mjs': `
    import { ApidepthInstrumentation } from 'apidepth-otel';
    new ApidepthInstrumentation();
    await import('./calls.mjs');`,
  'exit.mjs': `import 'apidepth-otel/register'; await import('./calls.mjs'); process.exit();`,
  'idle.mjs': `import 'apidepth-otel/register';`,
  'signal.mjs': `import 'apidepth-otel/register'; setInterval(() => {}, 1000); process.kill(process.pid, 'SIGTERM');`,
};

const RUNTIMES = [
  { name: 'bun', flags: ['--no-install'], line: 'Calls made on Bun are not recorded.', spans: [] },
  {
    name: 'deno',
    flags: ['run', '--allow-all'],
    line: 'On Deno, calls made with fetch() are not recorded.',
    spans: ['GET /http', 'GET /streams', 'GET /undici'],
  },
];

for (const { name, flags, line, spans } of RUNTIMES) {
  describe(`on ${name}`, () => {
    let program: string;
    let project: string;
    let world: World;
    let streams: Awaited<ReturnType<typeof listen>>;
    before(async () => {
      program = join((await succeed('scripts/install-runtimes.sh', [])).trim(), name);
      project = await childProject({ undici: '7.30.5' }, FILES);
    });
    beforeEach(async () => {
      world = await startWorld();
      streams = await listen(http2.createServer((_request, response) => response.end()));
    });
    afterEach(() => Promise.all([world.close(), streams.close()]));

    const start = (file: string, args: string[], env: World['env']['base']) =>
      runProgram(file, args, {
        cwd: project,
        env: {
          ...env,
          HTTP2_URL: `http://127.0.0.1:${streams.port}`,
          APIDEPTH_EXTRA_VENDORS: `${env.APIDEPTH_EXTRA_VENDORS},streams=127.0.0.1:${streams.port}`,
          // Neither may look for an update or report a crash.
          DENO_NO_UPDATE_CHECK: '1',
          DO_NOT_TRACK: '1',
          APIDEPTH_EXIT_WAIT_MS: '30000',
        },
      });

    /** The application ends as it would have, and one line says what is not recorded. Gives the other lines. */
    async function run(...args: Parameters<typeof start>) {
      const { code, stdout, stderr } = await start(...args);
      const lines = stderr.trim().split('\n');
      const others = lines.filter((each) => !each.includes(line));
      assert.deepEqual([code, stdout], [3, 'done\n'], stderr);
      assert.equal(lines.length - others.length, 1, stderr);
      return others.join('\n');
    }

    for (const file of ['register.mjs', 'start.mjs', 'exit.mjs']) {
      it(`delivers what can be recorded in ${file}`, async () => {
        assert.equal(await run(program, [...flags, file], world.env.toBoth), '');
        assert.deepEqual(world.otlp.spans.map((span) => String(span.name)).sort(), spans);
        assert.equal(world.collector.events.length, spans.length);
      });
    }

    it('says the same for the class', async () => {
      assert.equal(await run(program, [...flags, 'class.mjs'], world.env.base), '');
    });

    it('reports what can be recorded, without a destination', async () => {
      const rest = await run(program, [...flags, 'register.mjs'], world.env.base);
      assert.deepEqual(reportedCalls(rest), spans.length > 0 ? [spans.length] : []);
      assert.doesNotMatch(rest, /threw|NODE_OPTIONS/);
    });

    it('reports what can be recorded under run', async () => {
      const args = [
        'node_modules/apidepth-otel/dist/cli/main.js',
        'run',
        '--',
        program,
        ...flags,
        'calls.mjs',
      ];
      const rest = await run(process.execPath, args, world.env.base);
      assert.deepEqual(reportedCalls(rest), [spans.length]);
      assert.doesNotMatch(rest, /threw|NODE_OPTIONS/);
    });

    if (name === 'deno') {
      it('names a permission that is missing', async () => {
        const args = ['run', '--no-prompt', '--allow-read', 'idle.mjs'];
        const { code, stderr } = await start(program, args, world.env.base);
        assert.equal(code, 0, stderr);
        assert.match(stderr, /^apidepth-otel: No calls are recorded.*--allow-env.*\n$/);
      });
    }

    it('still dies of a signal', async () => {
      const shell = ['-c', '"$@"; echo $?', 'sh', program, ...flags, 'signal.mjs'];
      assert.equal((await start('sh', shell, world.env.toBoth)).stdout, '143\n');
    });
  });
}
