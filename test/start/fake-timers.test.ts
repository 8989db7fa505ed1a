import assert from 'node:assert/strict';
import { REGISTER, type World, runNode, startWorld } from './child';

const CALLS = `const call = require('./test/start/apps/call.cjs');
  const START = Date.now();
  const start = () => process.env.START_LATE && require('apidepth-otel/sdk').startApidepth();
  const flush = () => process.env.START_LATE && start().flush();`;

const SUITES = {
  "sinon's": `${CALLS}
    // Node's own sockets need the real nextTick.
    const clock = require('sinon').useFakeTimers({ now: START, toNotFake: ['nextTick', 'queueMicrotask'] });
    start();
    call().then(async () => {
      const counted = clock.countTimers();
      await flush();
      clock.runAll();
      console.log(counted + clock.countTimers(), clock.now - START);
    });`,
  "node:test's": `${CALLS}
    const { timers } = require('node:test').mock;
    timers.enable({ now: START });
    start();
    call().then(async () => {
      await flush();
      setTimeout(() => {}, 0);
      timers.runAll();
      console.log(0, Date.now() - START);
    });`,
};

describe('an application with fake timers', () => {
  let world: World;
  beforeEach(async () => (world = await startWorld()));
  afterEach(() => world.close());

  for (const [whose, suite] of Object.entries(SUITES)) {
    for (const [when, flags, env] of [
      ['after register', REGISTER, {}],
      ['before startApidepth()', [], { START_LATE: '1' }],
    ] as const) {
      it(`finds none of our timers among ${whose}, installed ${when} and never restored`, async () => {
        const result = await runNode(['--no-warnings', ...flags, '-e', suite], {
          ...world.env.toBoth,
          ...env,
        });
        assert.deepEqual(result, { code: 0, signal: null, stdout: '0 0\n', stderr: '' });
        assert.deepEqual([world.vendorSpans().length, world.collector.events.length], [1, 1]);
        assert.ok(world.otlp.metrics.some(({ name }) => name === 'apidepth.call.duration'));
      });
    }
  }
});
