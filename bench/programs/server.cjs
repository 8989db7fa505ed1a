// The application that is measured: a server that makes vendor calls for each request.
const dns = require('node:dns');
const http = require('node:http');
const https = require('node:https');
const { setTimeout: sleep } = require('node:timers/promises');

const { secure, plain } = JSON.parse(process.env.BENCH_PORTS);
const { lookup } = dns;
dns.lookup = (_host, ...rest) => lookup('127.0.0.1', ...rest);

const headers = {
  authorization: 'Bearer benchmark',
  accept: 'application/vnd.github+json',
  'user-agent': 'benchmark',
};
const [secureAgent, plainAgent] = [https, http].map(
  ({ Agent }) => new Agent({ keepAlive: true, maxFreeSockets: Infinity }),
);
const PROMPT = 'All work and no play. '.repeat(4650);
let made = 0;
let openai;

const nextPath = () => `/repos/octocat/hello-world/issues/${++made}?per_page=30`;
const get = (client, options) =>
  new Promise((resolve, reject) => {
    client
      .get({ host: 'api.github.com', path: nextPath(), headers, ...options }, (reply) =>
        reply.on('end', resolve).resume(),
      )
      .on('error', reject);
  });

const WORK = {
  https: () => get(https, { port: secure, agent: secureAgent }),

  async fetch() {
    await (await fetch(`https://api.github.com:${secure}${nextPath()}`, { headers })).text();
  },

  async chat() {
    openai ??= new (require('openai').OpenAI)({
      apiKey: 'benchmark',
      baseURL: `https://api.openai.com:${secure}/v1`,
    });
    const messages = [{ role: 'user', content: PROMPT }];
    for await (const _ of await openai.chat.completions.create({ model: 'gpt-4o', messages, stream: true }));
  },

  /** 10,000 calls, of which the vendor holds `count` open at a time. */
  async together(count) {
    const options = { port: plain, agent: plainAgent, headers: { 'x-together': count } };
    const isFirst = made === 0;
    const callers = [];
    while (callers.length < count) {
      callers.push(
        (async () => {
          for (let round = 0; round < 10_000 / count; round++) await get(http, options);
        })(),
      );
      // The sockets are opened a few hundred at a time, so that the vendor's backlog does not overflow.
      if (isFirst && callers.length % 200 === 0) await sleep(30);
    }
    await Promise.all(callers);
  },

  cpu() {
    const { user, system } = process.cpuUsage();
    return user + system;
  },

  heap() {
    require('node:v8').setFlagsFromString('--expose-gc');
    require('node:vm').runInNewContext('gc(); gc()');
    return process.memoryUsage().heapUsed;
  },
};

const server = http.createServer({ keepAliveTimeout: 600_000 }, async (request, response) => {
  const [, name, argument] = request.url.split('/');
  response.end(String((await WORK[name](Number(argument))) ?? ''));
});
server.listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('disconnect', () => process.exit());
