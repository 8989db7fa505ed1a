import assert from 'node:assert/strict';
import type { CallRecord } from '../../src/capture/call-record';
import { startCapture } from '../../src/capture/capture';
import { endOpenCalls } from '../../src/capture/open-call';
import { judgeCall } from '../../src/facts/outcome';
import { runProgram, runScript } from '../support/run-script';
import { useScriptedVendor } from '../support/scripted-vendor';

describe('open calls', () => {
  const vendor = useScriptedVendor('http');
  let records: CallRecord[];
  let stop: () => void;
  beforeEach(() => {
    endOpenCalls();
    records = [];
    stop = startCapture(() => ({ onEnd: (record) => records.push(record) }));
  });
  afterEach(() => stop());

  it('are each reported once when the process ends, as unfinished if they have no reply', async () => {
    const controller = new AbortController();
    const { signal } = controller;
    const hanging = Promise.allSettled([1, 2].map(() => fetch(vendor.charge('act=stall'), { signal })));
    await fetch(vendor.charge('act=stall-body'), { signal });
    endOpenCalls();
    controller.abort();
    await hanging;
    assert.deepEqual(
      records.map((record) => [record.unfinished, judgeCall(record, false).outcome]),
      [
        [false, 'success'],
        [true, 'cancelled'],
        [true, 'cancelled'],
      ],
    );
  });

  it('do not make the loop turn while they wait', async () => {
    const { stdout } = await runScript(`
      new (require('apidepth-otel').ApidepthInstrumentation)();
      const options = { host: '127.0.0.1', port: ${vendor.port}, path: '/?act=stall', headers: { host: 'api.stripe.com' } };
      require('node:http').get(options).on('finish', () => {
        let turns = 0;
        require('node:async_hooks').createHook({ init: (_id, type) => (turns += type === 'Immediate') }).enable();
        setTimeout(() => process.stdout.write(String(turns), () => process.exit()), 400);
      });`);
    const turns = Number(stdout);
    assert.ok(turns > 0 && turns < 25, `${turns} turns`);
  });
});

describe('our timers', () => {
  const FAKES = {
    sinon: `const clock = require('sinon').useFakeTimers({ toNotFake: ['nextTick'] }); const tick = () => clock.runAll();`,
    'node:test': `const { timers } = require('node:test').mock; timers.enable(); const tick = () => timers.runAll();`,
  };
  const LOAD = `const { realTimers } = require('./src/base/real-timers.ts');`;
  const USE = `
    const log = (text) => require('node:fs').writeSync(1, text + ' ');
    realTimers.clearTimeout(realTimers.setTimeout(log, 1, 'cleared'));
    realTimers.setImmediate(() => {
      const interval = realTimers.setInterval(() => {
        realTimers.clearTimeout(interval);
        realTimers.setTimeout(log, 1, 'real');
      }, 1);
    });
    tick();
    log('ticked');`;

  for (const [name, fake] of Object.entries(FAKES)) {
    for (const [order, source] of Object.entries({ before: fake + LOAD, after: LOAD + fake })) {
      it(`run by themselves under the fakes of ${name}, installed ${order} we load`, async () => {
        const { stdout } = await runProgram(process.execPath, ['--require=tsx/cjs', '-e', source + USE]);
        assert.equal(stdout, 'ticked real ');
      });
    }
  }
});
