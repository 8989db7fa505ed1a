// The blocks of docs/setups.md, as written. The one for Next.js runs in vercel.project.ts.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { buildSync } from 'esbuild';
import { parse } from 'yaml';
import { startRefusingPort } from '../start/child';
import { childProject } from '../support/child-project';
import { succeed } from '../support/packed';
import { snippet } from '../support/snippets';
import { until } from '../support/until';
import { assertTwoCleanCalls, clientSpans, SHARED_FILES, useWorld } from './stacks/world';

const block = (holding: string) => snippet('docs/setups.md', holding);

const DEPENDENCIES = {
  '@nestjs/common': '11.2.14',
  '@nestjs/core': '11.2.14',
  '@nestjs/platform-express': '11.2.14',
  pm2: '7.0.4',
  'reflect-metadata': '0.2.2',
  rxjs: '7.8.2',
};

const NEST = `
  const { Module } = require('@nestjs/common');
  class App {}
  Module({})(App);
  require('@nestjs/core').NestFactory.create(App, { logger: false }).then(async (app) => {
    await app.enableShutdownHooks().listen(0, '127.0.0.1');
    await require('../calls.cjs')();
    console.log('called');
  });`;

const FILES = {
  ...SHARED_FILES,
  'app.js': `require('node:http').createServer().listen(0, '127.0.0.1');
    require('./calls.cjs')().then(() => console.log('called'));`,
  'primary.js': `const cluster = require('node:cluster');
    if (cluster.isPrimary) [1, 2].forEach(() => cluster.fork());
    else require('./app.js');`,
  'dist/main.js': NEST,
  'ecosystem.config.js': block('kill_timeout'),
  'handler.mjs': block('function handler'),
  'handle.mjs': `export { default as handle } from './calls.cjs';`,
  // Nothing runs once the handler has returned.
  'platform.mjs': `const { handler } = await import(process.argv[2]);
    await handler({});
    process.kill(process.pid, 'SIGKILL');`,
};

describe("the manual's set-up for", () => {
  const world = useWorld();
  let project: string;
  before(async () => (project = await childProject(DEPENDENCIES, FILES)));

  const environment = (more = {}) => ({
    ...world.env,
    ...world.toOtlp,
    OTEL_NODE_RESOURCE_DETECTORS: undefined,
    PATH: process.env.PATH,
    NODE_OPTIONS: '--require ./loopback.cjs',
    ...more,
  });

  /** Stops the server as an orchestrator does, long before its spans are due. */
  async function serve(command: string, { env = {}, processes = 1, meanwhile = async () => {} } = {}) {
    const server = spawn('sh', ['-c', `exec env ${command}`], { cwd: project, env: environment(env) });
    const [stderr, ended] = [text(server.stderr), once(server, 'close')];
    let stdout = '';
    server.stdout.on('data', (chunk) => (stdout += chunk));
    try {
      await until(() => stdout === 'called\n'.repeat(processes), 'the calls', 30_000);
      await meanwhile();
    } finally {
      server.kill('SIGTERM');
    }
    assert.deepEqual([await ended, await stderr], [[null, 'SIGTERM'], '']);
  }

  const assertDelivered = () => assertTwoCleanCalls(clientSpans(world.otlp.spans));

  it('NestJS, preloaded', async () => {
    await serve(block('dist/main.js'));
    assertDelivered();
  });

  it('NestJS, started in main.ts', async () => {
    const stdin = { contents: block("sdk';\n\nstartApidepth();") + NEST };
    buildSync({ stdin, format: 'cjs', outfile: join(project, 'dist/started.js') });
    await serve('node dist/started.js');
    assertDelivered();
  });

  it('pm2', async () => {
    const home = mkdtempSync(join(tmpdir(), 'pm2-'));
    // Without this file pm2 reports its first start to its makers.
    writeFileSync(join(home, 'touch'), '');
    const env = environment({ PM2_HOME: home, PM2_DISABLE_VERSION_CHECK: 'true' });
    const pm2 = (...args: string[]) => succeed('node_modules/.bin/pm2', args, project, env);
    try {
      await pm2('start', 'ecosystem.config.js');
      await until(() => world.vendor.requests.length === 4, 'the calls', 30_000);
      await pm2('stop', 'shop');
    } finally {
      await pm2('kill');
      rmSync(home, { recursive: true });
    }
    const { spans } = world.otlp;
    const workers = new Set(spans.map(({ resource }) => resource['service.instance.id']));
    assert.equal(workers.size, 2);
    for (const id of workers)
      assertTwoCleanCalls(spans.filter(({ resource }) => resource['service.instance.id'] === id));
  });

  it('cluster', async () => {
    const { port } = await startRefusingPort();
    async function meanwhile() {
      const scraped = await (await fetch(`http://127.0.0.1:${port}/metrics`)).text();
      const counts = [...scraped.matchAll(/^apidepth_call_duration_count.* (\d+)$/gm)];
      assert.equal(
        counts.reduce((sum, [, count]) => sum + Number(count), 0),
        4,
      );
    }
    const env = { OTEL_EXPORTER_PROMETHEUS_HOST: '127.0.0.1', OTEL_EXPORTER_PROMETHEUS_PORT: port };
    await serve(block('primary.js'), { env, processes: 2, meanwhile });
  });

  it('Docker', async () => {
    await serve(JSON.parse(block('CMD').replace('CMD', '')).join(' '));
    assertDelivered();
  });

  it('Kubernetes', async () => {
    const env: Record<string, string> = {};
    for (const { name, value = 'shop-7d9f' } of parse(block('POD_NAME')).env)
      env[name] = value
        .replace(/\$\((\w+)\)/, (_, other) => env[other])
        .replace(':4318', `:${world.otlp.port}`);
    await serve('node --require ./loopback.cjs app.js', { env });
    assertDelivered();
    assert.equal(world.otlp.spans[0].resource['service.instance.id'], 'shop-7d9f');
  });

  for (const file of ['handler.mjs', 'bundle.cjs']) {
    it(`a function, as ${file}`, async () => {
      const entryPoints = [join(project, 'handler.mjs')];
      if (file === 'bundle.cjs')
        buildSync({ entryPoints, bundle: true, platform: 'node', outfile: join(project, file) });
      const args = ['platform.mjs', `./${file}`];
      await assert.rejects(world.run(process.execPath, project, args, world.toOtlp), { signal: 'SIGKILL' });
      assertDelivered();
    });
  }
});
