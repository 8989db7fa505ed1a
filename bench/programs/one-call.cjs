// A job of one vendor call, or with `idle` of none. It prints the CPU time of its whole life, in ms.
const { plain } = JSON.parse(process.env.BENCH_PORTS);
const options = { host: '127.0.0.1', port: plain, path: '/user', headers: { host: 'api.github.com' } };
if (process.argv[2] !== 'idle') require('node:http').get(options, (reply) => reply.resume());

// Added once the call is under way, so that it runs after a preload's own listeners.
setImmediate(() =>
  process.on('exit', () => {
    const { user, system } = process.cpuUsage();
    console.log((user + system) / 1000);
  }),
);
