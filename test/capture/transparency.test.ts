import assert from 'node:assert/strict';
import { join } from 'node:path';
import { runProgram } from '../support/run-script';

describe('an application under the instrumentation', () => {
  it('sends the same bytes, sees the same events and errors, and crashes as it would have', async () => {
    const run = (mode: string) =>
      runProgram(process.execPath, [join(__dirname, 'watched-application.cjs'), mode]);
    const [bare, watched] = [await run('bare'), await run('watched')];

    assert.equal(bare.stdout.match(/^wire /gm)?.length, 11);
    assert.equal(watched.stdout, bare.stdout);
    assert.deepEqual([bare.code, watched.code], [1, 1]);
    assert.match(watched.stderr, /Unhandled 'error' event[^]*socket hang up/);
    const outcomes = ['success', 'network_error', 'network_error', 'network_error', 'cancelled'];
    assert.deepEqual(watched.stderr.match(/(?<=^span ).*/gm), [
      ...outcomes.flatMap((outcome) => [outcome, outcome]),
      'network_error',
    ]);
  });
});
