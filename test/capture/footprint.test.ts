import assert from 'node:assert/strict';
import { join } from 'node:path';
import { runProgram } from '../support/run-script';
import { startHttpServer } from '../support/server';

const CHECKS: Record<string, [rule: string, check: (result: any) => void]> = {
  'nested client spans': ['only the last is kept', ({ kept }) => assert.ok(kept <= 2, `${kept} are kept`)],
  "an abort's reason": ['it is collected', (kept) => assert.equal(kept, 0)],
  'an agent that hands over': ['one call starts and ends', (counts) => assert.deepEqual(counts, [1, 1])],
  'silent streams': [
    'they are seldom looked at',
    ({ looksPerSecond }) => assert.ok(looksPerSecond > 0 && looksPerSecond < 3, `${looksPerSecond}`),
  ],
  'aborts beside open calls': [
    'only the call of the signal is touched',
    ({ longestList, outcomes }) => {
      assert.ok(longestList < 100, `a list of ${longestList} was searched`);
      assert.deepEqual(outcomes, ['cancelled']);
    },
  ],
  'small bodies and a flush': ['each has its span', (counts) => assert.deepEqual(counts, [1, 2, 3, 4])],
  'a busy machine': [
    'a wait for a CPU is no stall',
    (share) => assert.ok(share < 0.2, `${share} of the time is a stall`),
  ],
  'synchronous I/O': [
    'it is a stall where the system tells it from a wait for a CPU',
    (stallMs) => assert.equal(stallMs >= 400, process.platform === 'linux', `${stallMs} ms`),
  ],
  'one call after another in a busy loop': [
    'there is no queue time',
    (queueMs) => assert.deepEqual(new Set(queueMs), new Set([0])),
  ],
};

describe('a process under register', function () {
  this.timeout(90_000);
  const runs = new Map<string, ReturnType<typeof runProgram>>();
  let backend;
  before(async () => {
    backend = await startHttpServer((request, response) => request.resume().on('end', () => response.end()));
    const env = {
      OTEL_EXPORTER_OTLP_ENDPOINT: `http://localhost:${backend.port}`,
      APIDEPTH_EXTRA_VENDORS: 'acme=127.0.0.1',
      NODE_OPTIONS: '',
    };
    const args = ['--expose-gc', '--require=apidepth-otel/register', join(__dirname, 'apps/footprint.cjs')];
    for (const name of Object.keys(CHECKS))
      runs.set(name, runProgram(process.execPath, [...args, name], { env }));
  });
  after(() => backend.close());

  for (const [name, [rule, check]] of Object.entries(CHECKS)) {
    it(`${name}: ${rule}`, async () => {
      const { code, stdout, stderr } = await runs.get(name)!;
      assert.equal(code, 0, stderr);
      check(JSON.parse(stdout));
    });
  }
});
