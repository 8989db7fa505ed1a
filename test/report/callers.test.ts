import assert from 'node:assert/strict';
import { callersOf, lineOf, patternsIn, summaryOf, useApplication, visit } from '../cli/watched-server';

const SERVER = `import { createServer, get as httpGet } from 'node:http';
  import { setTimeout as sleep } from 'node:timers/promises';
  import { Pool } from 'undici';
  const vendor = process.env.VENDOR_URL;
  const get = (path, options) => fetch(vendor + path, options).then((reply) => reply.text());
  const times = async (count, call) => { for (let i = 1; i <= count; i++) await call(i); };
  const pool = new Pool(vendor, { connections: 1 });
  const pooled = (path) => pool.request({ method: 'GET', path }).then(({ body }) => body.text());
  let job;
  const tasks = [];
  let isDraining = false;
  async function drain() {
    for (isDraining = true; tasks.length > 0; ) await tasks.shift()();
    isDraining = false;
  }
  const enqueue = (task) => new Promise((done) => {
    tasks.push(() => task().then(done));
    if (!isDraining) drain();
  });
  const handlers = {
    cart: () => get('/carts/1'),
    upload: (request) => new Promise((done) => request.resume().on('end', () => done(get('/uploads')))),
    callback: () => new Promise((done) => httpGet(vendor + '/first', (first) => first.resume().on('end', () => done(get('/second'))))),
    start: () => { job = sleep(30).then(() => times(12, (i) => get('/jobs/' + i))); },
    finish: () => job,
    north: () => enqueue(() => sleep(30).then(() => {})).then(() => enqueue(() => get('/north'))),
    south: () => enqueue(() => get('/south')),
    left: () => pooled('/left'),
    right: () => pooled('/right'),

    customers: () => times(12, (i) => get('/customers/' + i)),
    parallel: () => Promise.all(Array.from({ length: 10 }, (_, i) => get('/profile?user_id=' + i))),
    settings: () => Promise.all([1, 2, 3].map(() => get('/settings'))),
    again: () => times(6, () => get('/currencies')),
    async layers() {
      await get('/plan'); await sleep(60);
      await get('/plan'); await sleep(60);
      await get('/plan');
    },

    paging: () => times(12, (i) => get('/accounts/7/charges?starting_after=ch_' + i)),
    numbered: () => times(12, (i) => get('/articles/page/' + i)),
    cursor: () => times(12, (i) => get('/query/01gD0000002HU6KIAW-' + i * 2000)),
    keyset: () => times(12, (i) => get('/rows?id=gt.' + i)),
    few: () => times(9, (i) => get('/products/' + i)),
    visitor: (request) => get('/visitors/' + request.url.split('/')[2]),
    retry: () => times(3, () => get('/broken')),
    poll: () => times(5, async () => { await get('/runs/1'); await get('/runs/1/steps'); await sleep(20); }),
    write: () => times(3, async () => { await get('/counter'); await get('/counter', { method: 'POST' }); }),
    ranges: () => times(4, (i) => get('/video', { headers: { range: 'bytes=' + i + '-' } })),
    tenants: () => times(4, (i) => get('/me', { headers: { 'x-tenant': 't' + i } })),
  };
  createServer(async (request, response) => {
    await handlers[request.url.split('/')[1]](request);
    response.end();
  }).listen(0, '127.0.0.1', function () { console.log('127.0.0.1:' + this.address().port); });`;

const SDK_CLIENTS = `
  const vendor = new URL(process.env.VENDOR_URL);
  const stripe = new Stripe('sk_test_made_up', { host: vendor.hostname, port: vendor.port, protocol: 'http' });
  const anthropic = new Anthropic({ apiKey: 'made-up', baseURL: vendor.origin });
  const openai = new OpenAI({ apiKey: 'made-up', baseURL: vendor.origin });
  async function callAll() {
    const calls = [
      stripe.balance.retrieve(),
      anthropic.models.list(),
      openai.files.list(),
      got(vendor.origin + '/got'),
    ];
    await Promise.allSettled(calls);
  }`;
const SDK_IMPORTS = `import Stripe from 'stripe'; import Anthropic from '@anthropic-ai/sdk'; import OpenAI from 'openai';`;
const SDK_REQUIRES = `const Stripe = require('stripe'), { Anthropic } = require('@anthropic-ai/sdk'), { OpenAI } = require('openai');`;

describe('the callers under run', function () {
  this.timeout(60_000);
  const application = useApplication();

  function run(name: string, source: string, nodeFlags: string[] = []) {
    application.write({ [`src/${name}`]: source });
    return application.run([...nodeFlags, `src/${name}`]);
  }

  it('never mixes up requests on shared connections, and leaves out a job that outlives its request', async () => {
    const summary = await visit(run('server.mjs', SERVER), async (ask) => {
      const lines = ['GET /cart/17?secret=1', 'POST /upload', 'GET /callback', 'GET /left', 'GET /right'];
      await Promise.all([...lines, ...lines, ...lines].map(ask));
      await ask('GET /start');
      await ask('GET /finish');
    });
    const { '/left': left, '/right': right, ...others } = callersOf(summary, false);
    assert.deepEqual(others, {
      '/carts/:id': ['3 GET /cart/:id'],
      '/uploads': ['3 POST /upload'],
      '/first': ['3 GET /callback'],
      '/second': ['3 GET /callback'],
      '/jobs/:id': ['12'],
    });
    assert.match([left, right].map(String).join('|'), /^(\d GET \/left)?\|(\d GET \/right)?$/);
    assert.deepEqual(patternsIn(summary), []);
  });

  it("gives a call from the application's own queue its true route or none", async () => {
    const summary = await visit(run('server.mjs', SERVER), (ask) =>
      Promise.all(['north', 'south', 'south', 'south'].map((name) => ask(`GET /${name}`))),
    );
    assert.equal(summary.calls, 4);
    for (const [path, callers] of Object.entries(callersOf(summary, false)))
      for (const caller of callers) assert.match(caller, new RegExp(`^\\d( GET ${path})?$`));
  });

  it('has the route and the line of a call to another host, and finds no pattern there', async () => {
    application.write({ 'server.mjs': SERVER });
    const running = application.run(['server.mjs'], { APIDEPTH_EXTRA_VENDORS: undefined });
    const summary = await visit(running, (ask) => ask('GET /customers'));
    assert.deepEqual(callersOf({ ...summary, vendors: summary.hosts }), {
      '/customers/:id': [`12 GET /customers server.mjs:${lineOf(SERVER, 'fetch(')}`],
    });
    assert.deepEqual([summary.calls, summary.findings], [0, []]);
  });

  it('finds an N+1 and repeats, with the route and the line', async () => {
    const summary = await visit(run('server.mjs', SERVER), async (ask) => {
      for (const name of ['customers', 'customers', 'parallel', 'settings', 'layers', 'again'])
        await ask(`GET /${name}/7`);
    });
    const at = `at src/server.mjs:${lineOf(SERVER, 'fetch(')}, which costs it`;
    assert.deepEqual(
      patternsIn(summary)
        .map(({ message }) => message.replace(/ [\d.]+ m?s(.*?)\. .*/, '$1'))
        .sort(),
      [
        `One GET /again/:id calls GET /currencies 6 times with the same URL ${at}`,
        `One GET /customers/:id calls GET /customers/:id for 12 different ids ${at} (seen 2 times)`,
        `One GET /layers/:id calls GET /plan 3 times with the same URL ${at}`,
        `One GET /parallel/:id calls GET /profile for 10 different ids ${at}`,
        `One GET /settings/:id calls GET /settings 3 times with the same URL ${at}`,
      ],
    );
  });

  it('finds neither in paging, many visitors, retries, polling, or reads that differ', async () => {
    const summary = await visit(run('server.mjs', SERVER), async (ask) => {
      for (let visitor = 0; visitor < 12; visitor++) await ask(`GET /visitor/${visitor}`);
      for (const name of [
        'paging',
        'numbered',
        'cursor',
        'keyset',
        'few',
        'retry',
        'poll',
        'write',
        'ranges',
        'tenants',
      ])
        await ask(`GET /${name}`);
    });
    assert.equal(summary.calls, 96);
    assert.deepEqual(patternsIn(summary), []);
  });

  const sdkLines = (name: string, source: string, prefix: string) => ({
    '/v1/balance': [`${prefix} src/${name}:${lineOf(source, 'stripe.balance')}`],
    '/v1/models': [`${prefix} src/${name}:${lineOf(source, 'anthropic.models')}`],
    '/files': [`${prefix} src/${name}:${lineOf(source, 'openai.files')}`],
    '/got': [`${prefix} src/${name}:${lineOf(source, 'got(')}`],
  });

  it("has the line of a server's first call through SDKs that lose the stack", async () => {
    const source = `${SDK_IMPORTS} import got from 'got'; import { createServer } from 'node:http'; ${SDK_CLIENTS}
      createServer((_, response) => callAll().then(() => response.end()))
        .listen(0, '127.0.0.1', function () { console.log('127.0.0.1:' + this.address().port); });`;
    const summary = await visit(run('app.mjs', source), (ask) => ask('GET /'));
    assert.deepEqual(callersOf(summary), sdkLines('app.mjs', source, '1 GET /'));
  });

  it("has the line of a script's later calls through them, and no wrong one for its first", async () => {
    const source = `${SDK_REQUIRES} let got; ${SDK_CLIENTS}
      import('got').then((module) => { got = module.default; }).then(callAll).then(callAll);`;
    assert.deepEqual(callersOf(await summaryOf(run('app.cjs', source))), sdkLines('app.cjs', source, '1'));
  });

  it('gives the line of TypeScript through its source map', async () => {
    const source = `interface Unused {\n a: 1;\n}\n\nconst url: string = process.env.VENDOR_URL!;\n\nvoid fetch(url + '/typed');`;
    const summary = await summaryOf(run('app.ts', source, ['--import=tsx']));
    assert.deepEqual(callersOf(summary), { '/typed': ['1 src/app.ts:7'] });
  });

  it("leaves out the line of a file that a loader has changed, unless the loader's stack traces know it", async () => {
    const source = `const { readFileSync } = require('node:fs');
      function load(name, text) {
        require('node:fs').writeFileSync(__dirname + name, text + '\\n\\n\\n');
        require.extensions['.js'] = (module, file) => module._compile('"use strict";\\n\\n' + readFileSync(file), file);
        require(__dirname + name);
      }
      load('/unmapped.js', 'fetch(process.env.VENDOR_URL + "/unmapped")');
      Error.prepareStackTrace = (error, frames) => error + frames.map((frame) =>
        '\\n    at ' + String(frame).replace('/mapped.js:3', '/mapped.js:1')).join('');
      load('/mapped.js', 'fetch(process.env.VENDOR_URL + "/mapped")');`;
    assert.deepEqual(callersOf(await summaryOf(run('app.cjs', source))), {
      '/unmapped': [],
      '/mapped': ['1 src/mapped.js:1'],
    });
  });
});
