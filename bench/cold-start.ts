// The CPU that each way of starting adds to a short process, exit and export included.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { PROJECT_ROOT, runProgram } from '../test/support/run-script';
import { median } from './figures';
import { startVendor } from './server';
import { startSink } from './sink';
import { PRELOADS, program, variablesOf } from './subjects';

const ROUNDS = 21;
const JOB = program('one-call.cjs');

/** The medians in ms. Under `run`, the process makes no call. */
export async function measureColdStart(): Promise<{ stock: number; ours: number; run: number }> {
  const [vendor, sink] = await Promise.all([startVendor(), startSink()]);
  async function cpuMs(args: string[], env = {}): Promise<number> {
    sink.received.paths.clear();
    const { code, stdout, stderr } = await runProgram(process.execPath, args, {
      env: { ...vendor.env, ...env },
    });
    assert.equal(code, 0, stderr);
    assert.doesNotMatch(stderr, /not watched|No Node\.js process/);
    const expected = 'OTEL_EXPORTER_OTLP_ENDPOINT' in env ? ['/v1/metrics', '/v1/traces'] : [];
    assert.deepEqual([...sink.received.paths].toSorted(), expected);
    return Number.parseFloat(stdout);
  }

  const added = { stock: [] as number[], ours: [] as number[], run: [] as number[] };
  const run = [join(PROJECT_ROOT, 'dist/cli/main.js'), 'run', '--', process.execPath];
  for (let round = 0; round < ROUNDS; round++) {
    const bare = await cpuMs([JOB]);
    for (const subject of ['stock', 'ours'] as const)
      added[subject].push(
        (await cpuMs([...(await PRELOADS[subject]()), JOB], variablesOf(subject, sink.port))) - bare,
      );
    added.run.push((await cpuMs([...run, JOB, 'idle'])) - (await cpuMs([JOB, 'idle'])));
  }
  vendor.stop();
  await sink.close();
  return { stock: median(added.stock), ours: median(added.ours), run: median(added.run) };
}
