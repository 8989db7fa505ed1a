import assert from 'node:assert/strict';
import { REGISTER, type World, app, reportedCalls, runNode, script, startWorld } from './child';

/** `inThread(f)` runs `f` in a new worker, where `call`, `inThread` and `say` are defined too. */
const THREADS = `function inThread(work, workerData) {
    const prelude = "const call = require('./test/start/apps/call.cjs'), threads = require('node:worker_threads'), say = () => threads.parentPort.postMessage('');";
    return new (require('node:worker_threads').Worker)(prelude + inThread + ';(' + work + ')()', { eval: true, workerData });
  }
  const said = (worker) => events.once(worker, 'message');`;

describe('worker threads', () => {
  let world: World;
  beforeEach(async () => (world = await startWorld()));
  afterEach(() => world.close());

  const run = (body: string, env: object) => runNode([...REGISTER, ...script(THREADS + body)], { ...env });

  describe('in the report', () => {
    it('leave nothing to pile up in one that is blocked', async () => {
      const file = app('blocked-worker.cjs');
      const args = ['--require', file, ...REGISTER, '-e', `require(${JSON.stringify(file)})()`];
      const { stdout, stderr } = await runNode(args, world.env.base);
      assert.deepEqual([stdout, reportedCalls(stderr)], ['true 0\n', [2]]);
    });

    it("count when they are a worker's own, were terminated, or end with a call open", async () => {
      const body = `inThread(() => inThread(() => call()));
        inThread(async () => {
          require('node:http').request(process.env.VENDOR_URL, { method: 'POST', path: '/held' }).flushHeaders();
          await call();
          process.exit();
        });
        const doomed = inThread(() => call().then(() => setInterval(say, 10)));
        await said(doomed);
        await doomed.terminate();
        inThread(() => {});`;
      assert.deepEqual(reportedCalls((await run(body, world.env.base)).stderr), [4]);
    });

    it('count when the threads above them exit before their loops have turned', async () => {
      const body = `const gate = new Int32Array(new SharedArrayBuffer(8));
        inThread(() => {
          const gate = threads.workerData;
          inThread(() => call().then(() => setImmediate(() => { Atomics.store(threads.workerData, 0, 1); Atomics.notify(threads.workerData, 0); })), gate);
          Atomics.wait(gate, 0, 0);
          process.on('exit', () => { Atomics.store(gate, 1, 1); Atomics.notify(gate, 1); });
          process.exit();
        }, gate);
        Atomics.wait(gate, 1, 0);
        process.exit();`;
      assert.deepEqual(reportedCalls((await run(body, world.env.base)).stderr), [1]);
    });
  });

  describe('at a flush', () => {
    it('are not awaited when they are blocked or gone', async () => {
      const body = `const blocked = inThread(() => { say(); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0); });
        await Promise.all([said(blocked), events.once(inThread(() => call()), 'exit')]);
        blocked.unref();
        await call();`;
      // With this patience, a wait for either would outlast the test.
      const env = { ...world.env.toOtlp, OTEL_EXPORTER_OTLP_TIMEOUT: '600000' };
      const { code, stderr } = await run(body, env);
      assert.deepEqual([code, stderr, world.vendorSpans().length], [0, '', 2]);
    });

    it('are all awaited, for longer than the roll call', async () => {
      const body = `const workers = [1, 2].map(() => inThread(() => call().then(() => setInterval(say, 10))));
        await Promise.all(workers.map(said));
        process.kill(process.pid, 'SIGTERM');`;
      // The second request of all fails, so one worker needs a further attempt.
      let requests = 0;
      world.collector.fault = (response) =>
        ++requests === 2 && !!setTimeout(() => response.writeHead(503).end(), 500);
      const { signal } = await run(body, world.env.toApidepth);
      assert.deepEqual([signal, world.collector.events.length], ['SIGTERM', 2]);
    });
  });
});
