import assert from 'node:assert/strict';
import { useLauncher } from '../cli/launch';
import { callersOf, lineOf, LISTEN, patternsIn, RUN_WITH_JSON, visit } from '../cli/watched-server';
import { childProject } from '../support/child-project';
import { startHttpServer } from '../support/server';

const DEPENDENCIES = {
  '@discordjs/rest': '2.6.3',
  '@octokit/rest': '22.0.1',
  '@slack/web-api': '8.8.0',
  '@supabase/supabase-js': '2.109.0',
  bottleneck: '2.19.5',
  octokit: '5.0.7',
  'p-queue': '9.3.5',
  ws: '8.23.4',
};
const BIN = 'node_modules/apidepth-otel/dist/cli/main.js';

/** `left` and `right` each call an endpoint of their own, once. */
const server = (setUp: string, handlers: string) => `import { createServer } from 'node:http';
  import { setTimeout as sleep } from 'node:timers/promises';
  const url = process.env.VENDOR_URL;
  const times = async (count, call) => { for (let i = 1; i <= count; i++) await call(i); };
  ${setUp}
  const handlers = { ${handlers} };
  createServer(async (request, response) => {
    const [, name, id] = request.url.split('/');
    await handlers[name](id);
    response.end();
  })${LISTEN}`;

const OCTOKIT = `
  async left(id) { await octokit.rest.users.getByUsername({ username: 'u' + id }); },
  async right(id) { await octokit.rest.orgs.get({ org: 'o' + id }); },
  again: () => times(4, async () => { await octokit.rest.repos.get({ owner: 'a', repo: 'b' }); }),
  poll: () => times(4, async () => { await octokit.rest.meta.get(); await sleep(30); }),`;
const octokit = (name: string) =>
  server(`import { Octokit } from '${name}'; const octokit = new Octokit({ baseUrl: url });`, OCTOKIT);
const queued = (setUp: string) =>
  server(
    setUp,
    `left: (id) => enqueue(() => fetch(url + '/left/' + id)),
    right: (id) => enqueue(() => fetch(url + '/right/' + id)),`,
  );

const APPS = {
  'github.mjs': octokit('octokit'),
  'github.rest.mjs': octokit('@octokit/rest'),
  'slack.mjs': server(
    `import { WebClient } from '@slack/web-api';
    const slack = new WebClient('made-up', { slackApiUrl: url + '/api/', maxRequestConcurrency: 1 });`,
    `async left(id) { await slack.users.info({ user: 'U' + id }); },
    async right(id) { await slack.conversations.info({ channel: 'C' + id }); },
    users: () => times(12, (i) => slack.users.info({ user: 'U' + i })),
    again: () => times(3, () => slack.team.info()),
    pages: () => times(12, (i) => slack.conversations.history({ channel: 'C1', cursor: 'c' + i })),
    posts: () => times(12, (i) => slack.chat.postMessage({ channel: 'C' + i, text: 'hello' })),`,
  ),
  'discord.mjs': server(
    `import { REST } from '@discordjs/rest'; const rest = new REST({ api: url + '/api' }).setToken('made-up');`,
    `async left(id) { await rest.get('/users/1000000000000000' + id); },
    async right(id) { await rest.get('/stickers/1000000000000000' + id); },`,
  ),
  'acme.p-queue.mjs': queued(`import PQueue from 'p-queue';
    const queue = new PQueue({ concurrency: 1 }), enqueue = (task) => queue.add(task);`),
  'acme.bottleneck.mjs': queued(`import Bottleneck from 'bottleneck';
    const limiter = new Bottleneck({ maxConcurrent: 1 }), enqueue = (task) => limiter.schedule(task);`),
  'acme.unknown.mjs': server(
    `import { send } from 'unknown-sdk';`,
    `left: (id) => send(url + '/left/' + id), right: (id) => send(url + '/right/' + id),`,
  ),
  'node_modules/unknown-sdk/index.js': `const waiting = [];
    function go() {
      const [url, done] = waiting[0];
      fetch(url).then((reply) => reply.text()).then(() => { waiting.shift(); setTimeout(done, 20); if (waiting[0]) go(); });
    }
    exports.send = (url) => new Promise((done) => waiting.push([url, done]) === 1 && go());`,
  'supabase.mjs': server(
    `import { createClient } from '@supabase/supabase-js'; import ws from 'ws';
    const supabase = createClient(url, 'made-up', { realtime: { transport: ws } });`,
    `tables: () => times(11, (i) => supabase.from('table_' + i).select().eq('owner', i)),
    pages: () => times(12, (i) => supabase.from('posts').select().gt('id', i).limit(10)),
    comments: () => times(12, (i) => supabase.from('comments').select().eq('post_id', i)),`,
  ),
};

describe('real clients under run', () => {
  const { launch } = useLauncher();
  let project: string;
  let vendor: Awaited<ReturnType<typeof startHttpServer>>;
  before(async () => {
    project = await childProject(DEPENDENCIES, APPS);
    vendor = await startHttpServer((request, response) => {
      request.resume();
      setTimeout(() => response.setHeader('content-type', 'application/json').end('{"ok":true}'), 10);
    });
  });
  after(() => vendor.close());

  /** The file's name starts with the vendor's. */
  function run(file: string, env = {}) {
    const address = `127.0.0.1:${vendor.port}`;
    const mapping = {
      VENDOR_URL: `http://${address}`,
      APIDEPTH_EXTRA_VENDORS: `${file.split('.')[0]}=${address}`,
    };
    return launch([BIN, ...RUN_WITH_JSON, file], { ...mapping, ...env }, project);
  }
  const crowd = (ask) =>
    Promise.all(Array.from({ length: 24 }, (_, i) => ask(`GET /${i % 2 ? 'left' : 'right'}/${10 + i}`)));

  async function patternsOf(file: string, names: string[], env = {}) {
    const summary = await visit(run(file, env), async (ask) => {
      for (const name of names) await ask(`GET /${name}`);
    });
    return patternsIn(summary)
      .map(({ message }) => message.replace(/( at \S+)?, which.*/, ''))
      .sort();
  }

  for (const file of Object.keys(APPS).filter((name) =>
    /^(?!node_modules|supabase|acme.unknown)/.test(name),
  )) {
    it(`${file}: each of many visitors' calls has its route and line`, async () => {
      const summary = await visit(run(file), crowd);
      const source = APPS[file as keyof typeof APPS];
      const line = (name: string) =>
        lineOf(source, source.includes(`${name}(id)`) ? `${name}(id)` : `${name}: `);
      assert.deepEqual(
        Object.values(callersOf(summary)).map(String).sort(),
        ['left', 'right'].map((name) => `12 GET /${name}/:id ${file}:${line(name)}`),
      );
      assert.deepEqual(patternsIn(summary), []);
    });
  }

  it('gives a call from the queue of an unknown SDK its true route or none', async () => {
    const summary = await visit(run('acme.unknown.mjs'), crowd);
    assert.equal(summary.calls, 24);
    for (const [path, callers] of Object.entries(callersOf(summary, false)))
      for (const caller of callers) assert.match(caller, new RegExp(`^\\d+( GET ${path})?$`));
  });

  for (const file of ['github.mjs', 'github.rest.mjs']) {
    it(`${file}: four equal GETs are repeats, and polling is not`, async () => {
      // On a busy machine, a request may be held up as long as one that polls.
      const patterns = await patternsOf(file, ['poll', ...Array(5).fill('again')]);
      assert.deepEqual(patterns, ['One GET /again calls GET /repos/:owner/:repo 4 times with the same URL']);
    });
  }

  it("compares the bodies of Slack's reads, unless no body is to be read", async () => {
    const names = ['users', 'pages', 'posts', ...Array(5).fill('again')];
    assert.deepEqual(await patternsOf('slack.mjs', names), [
      'One GET /again calls POST /api/team.info 3 times with the same URL',
      'One GET /users calls POST /api/users.info for 12 different ids',
    ]);
    assert.deepEqual(await patternsOf('slack.mjs', names, { APIDEPTH_READ_BODIES: 'false' }), []);
  });

  it("finds an N+1 in Supabase's filters, but none in its tables or pages", async () => {
    assert.deepEqual(await patternsOf('supabase.mjs', ['tables', 'pages', 'comments']), [
      'One GET /comments calls GET /rest/v1/:table for 12 different ids',
    ]);
  });
});
