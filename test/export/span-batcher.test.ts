import assert from 'node:assert/strict';
import { SpanBatcher } from '../../src/export/span-batcher';

describe('the span batcher', () => {
  function batchesOf(count: number, { traceFlags = 1, resource = {} } = {}) {
    const sizes: number[] = [];
    const batcher = new SpanBatcher({ export: (_spans, size) => sizes.push(size) } as any);
    for (let made = 0; made < count; made++)
      batcher.onEnd({ spanContext: () => ({ traceFlags }), resource } as any);
    const unasked = [...sizes];
    batcher.handOver();
    return [unasked, sizes.slice(unasked.length)];
  }

  it('hands over a full batch at once, and the rest when asked', () => {
    assert.deepEqual(batchesOf(1030), [[512, 512], [6]]);
  });

  it('leaves out spans that are recorded but not sampled', () => {
    assert.deepEqual(batchesOf(3, { traceFlags: 0 }), [[], []]);
  });

  it("holds at most 2,048 spans for the machine's id", () => {
    const resource = { asyncAttributesPending: true, waitForAsyncAttributes: () => new Promise(() => {}) };
    assert.deepEqual(batchesOf(2047, { resource })[0], []);
    assert.deepEqual(batchesOf(2048, { resource })[0], [512, 512, 512, 512]);
  });
});
