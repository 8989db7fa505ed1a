// Plays the case that its argument names under `register`, against a server of its own, and prints the result as JSON.
const { execSync, spawn } = require('node:child_process');
const { subscribe } = require('node:diagnostics_channel');
const events = require('node:events');
const http = require('node:http');
const net = require('node:net');
const os = require('node:os');
const { setImmediate: turn, setTimeout: sleep } = require('node:timers/promises');
const { context, SpanKind, trace } = require('@opentelemetry/api');
const { startApidepth } = require('apidepth-otel/sdk');

const calls = [];
subscribe('apidepth-otel:call', (call) => calls.push(call));

const server = http.createServer((request, response) => {
  const query = new URL(request.url, 'http://host').searchParams;
  if (query.has('bytes')) response.end(Buffer.alloc(Number(query.get('bytes'))));
  else if (query.has('stream')) response.flushHeaders();
  else if (request.url !== '/hang') response.end('{}');
});
const url = (path = '/') => `http://127.0.0.1:${server.address().port}${path}`;
const get = async (path, options = {}) => (await events.once(http.get(url(path), options), 'response'))[0];
const times = (count, make) => Array.from({ length: count }, make);

async function survivors(references) {
  await turn();
  globalThis.gc();
  return references.filter((reference) => reference.deref()).length;
}

function spin(ms) {
  for (const until = performance.now() + ms; performance.now() < until;);
}

const cases = {
  async 'nested client spans'() {
    const references = [];
    let parent = context.active();
    for (let round = 0; round < 200; round++) {
      const span = trace.getTracer('poller').startSpan('poll', { kind: SpanKind.CLIENT }, parent);
      references.push(new WeakRef(span));
      parent = trace.setSpan(parent, span);
      span.end();
    }
    await startApidepth().flush();
    return { kept: await survivors(references), last: trace.getSpan(parent).name };
  },

  async "an abort's reason"() {
    await (await fetch(url())).text();
    const abort = (reason) => (new AbortController().abort(reason), new WeakRef(reason));
    return survivors([abort(new Error('big'))]);
  },

  async 'an agent that hands over'() {
    let started = 0;
    subscribe('apidepth-otel:call-start', () => started++);
    const agent = new http.Agent();
    agent.createSocket = (request, options) =>
      setImmediate(() => new http.Agent().addRequest(request, options));
    await events.once((await get('/', { agent })).resume(), 'end');
    return [started, calls.length];
  },

  async 'silent streams'() {
    const responses = await Promise.all(times(20, () => fetch(url('/?stream'))));
    await sleep(3400);
    let looks = 0;
    for (const socket of sockets) {
      Object.defineProperty(socket, 'bytesRead', {
        get: () => (looks++, Reflect.get(net.Socket.prototype, 'bytesRead', socket)),
      });
    }
    const from = performance.now();
    await sleep(1600);
    return { looksPerSecond: looks / responses.length / ((performance.now() - from) / 1000) };
  },

  async 'aborts beside open calls'() {
    const { Client, request } = require('undici');
    const dispatcher = new Client(url());
    const controllers = times(300, () => new AbortController());
    for (const { signal } of controllers) request(url('/hang'), { dispatcher, signal }).catch(() => {});
    await events.once(server, 'request');
    // A search of the open calls would have to pass a list of them through one of these.
    let longest = 0;
    for (const name of ['filter', 'find', 'slice', 'some', Symbol.iterator]) {
      const original = Array.prototype[name];
      // oxlint-disable-next-line no-extend-native
      Array.prototype[name] = function () {
        longest = Math.max(longest, this.length);
        return original.apply(this, arguments);
      };
    }
    new AbortController().abort();
    const longestList = longest;
    controllers[200].abort();
    await turn();
    return { longestList, outcomes: calls.map((call) => call.outcome) };
  },

  async 'small bodies and a flush'() {
    const counts = [];
    for (const send of [get, (path) => fetch(url(path))]) {
      for (const bytes of [2, 30_000]) {
        await send(`/?bytes=${bytes}`);
        await startApidepth().flush();
        counts.push(calls.length);
      }
    }
    return counts;
  },

  async 'a busy machine'() {
    for (let call = 0; call < 5; call++) await events.once((await get()).resume(), 'end');
    const hog = 'console.log(); for (const until = Date.now() + 1500; Date.now() < until; );';
    const hogs = times(os.availableParallelism(), () => spawn(process.execPath, ['-e', hog]));
    await Promise.all(hogs.map(({ stdout }) => events.once(stdout, 'data')));
    os.setPriority(10);
    calls.length = 0;
    while (hogs.some(({ exitCode }) => exitCode === null)) {
      const pending = get();
      // Under 20 ms of work, which is long enough to lose the CPU.
      for (const before = process.cpuUsage(); process.cpuUsage(before).user < 5000;);
      await events.once((await pending).resume(), 'end');
    }
    const total = (read) => calls.reduce((sum, call) => sum + read(call), 0);
    return total((call) => call.timing.stallMs ?? 0) / total((call) => call.durationMs);
  },

  async 'synchronous I/O'() {
    const pending = get();
    execSync('sleep 2');
    await events.once((await pending).resume(), 'end');
    return calls[0].timing.stallMs ?? 0;
  },

  async 'one call after another in a busy loop'() {
    const keepBusy = () => (spin(5), setImmediate(keepBusy));
    keepBusy();
    for (let call = 0; call < 6; call++) await (await fetch(url())).text();
    for (let call = 0; call < 3; call++) {
      const pending = get();
      spin(5);
      await events.once((await pending).resume(), 'end');
      await turn();
    }
    return calls.filter((call) => !call.coldStart).map((call) => call.timing.queueMs);
  },
};

const sockets = [];
subscribe('undici:client:connected', ({ socket }) => sockets.push(socket));

server.listen(0, '127.0.0.1', async () => {
  process.stdout.write(JSON.stringify(await cases[process.argv[2]]()), () => process.exit());
});
