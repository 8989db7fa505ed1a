import assert from 'node:assert/strict';
import { ownShare } from '../../src/capture/cpu-times';

const share = (ranMs: number, waitedMs: number, processMs = ranMs) =>
  ownShare(
    100,
    { ranMs: 1000, waitedMs: 500, processMs: 2000 },
    { ranMs: 1000 + ranMs, waitedMs: 500 + waitedMs, processMs: 2000 + processMs },
  );

describe("the application's own share of a block", () => {
  it('is all of its work', () => assert.equal(share(104, 0), 1));
  it('is all of its synchronous I/O', () => assert.equal(share(1, 0), 1));
  it('is only its work where it mostly waited for a CPU', () => assert.equal(share(5, 60), 0.05));
  it('is only its work where waits are not known', () => assert.equal(share(30, NaN), 0.3));
  it('leaves out work from before it, and that of other threads', () =>
    assert.deepEqual([share(90, 60, 5), share(5, 60, 90)], [0.05, 0.05]));
  it('is nothing where the times could not be read', () => assert.equal(share(NaN, NaN), 0));
});
