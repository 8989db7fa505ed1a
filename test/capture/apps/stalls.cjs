const events = require('node:events');
const http = require('node:http');
const http2 = require('node:http2');
const { text } = require('node:stream/consumers');
const { play, sleep } = require('./harness.cjs');

function block(ms) {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

/** Counts in full however busy the machine is, which a wait does not. */
function work(ms) {
  for (let done = 0, last = performance.now(); done < ms;) {
    const now = performance.now();
    // A longer gap is time without a CPU.
    if (now - last < 0.5) done += now - last;
    last = now;
  }
}

const sessions = {};
const agent = new http.Agent({ keepAlive: true });
const clients = {
  fetch: async ({ url }, query) => (await fetch(url(query), { method: 'POST', body: 'a' })).text(),
  'node:http': async ({ url }, query) =>
    text((await events.once(http.get(url(query), { agent }), 'response'))[0]),
  'node:http2': ({ h2 }, query) =>
    text((sessions[h2()] ??= http2.connect(h2())).request({ ':path': `/?${query}` })),
};

const alone = {};
for (const [name, call] of Object.entries(clients)) {
  alone[`${name}: an idle loop`] = ['success', (at) => call(at, 'delay=150')];
  alone[`${name}: a block before the socket connects`] = [
    'success',
    async (at) => {
      const pending = call(at, 'delay=30');
      work(200);
      await pending;
    },
  ];
  alone[`${name}: a block while the reply arrives`] = [
    'success success',
    async (at) => {
      await call(at);
      await sleep(5);
      setTimeout(work, 10, 200);
      await call(at, 'delay=30');
    },
  ];
}
alone['a block that a slow vendor covers'] = [
  'success success',
  async (at) => {
    await clients.fetch(at);
    setTimeout(block, 100, 200);
    await clients.fetch(at, 'delay=900');
  },
];
alone['a block in the handler of another reply'] = [
  'success success',
  (at) => Promise.all([clients.fetch(at, 'delay=100').then(() => work(300)), clients.fetch(at, 'delay=250')]),
];

alone['a block in the handler of an inbound request'] = [
  'success',
  async (at) => {
    const server = http.createServer((_request, response) => (work(400), response.end()));
    await events.once(server.listen(0, '127.0.0.1'), 'listening');
    setTimeout(() => http.get({ host: '127.0.0.1', port: server.address().port }), 50);
    await clients.fetch(at, 'delay=300');
  },
];

async function underShortBlocks(pending, hold) {
  let done = false;
  void pending.finally(() => (done = true));
  const turn = () => {
    if (done) return;
    hold(15);
    setImmediate(turn);
  };
  turn();
  await pending;
}
alone['short blocks at every step'] = [
  'success',
  (at) => underShortBlocks(clients['node:http2'](at, ''), work),
];
alone['short blocks beside a slow vendor'] = [
  'success',
  (at) => underShortBlocks(clients['node:http'](at, 'delay=900'), block),
];

void play({ alone });
