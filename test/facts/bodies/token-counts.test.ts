import assert from 'node:assert/strict';
import { useTelemetry } from '../../support/telemetry';
import { until } from '../../support/until';
import { useHeardCalls } from './heard-calls';
import { MODEL_REPLIES } from './model-replies';
import { post, useReplyingVendor } from './replying-vendor';

describe("the counts in a model's reply", () => {
  useTelemetry('alone', { options: { extraVendors: { gateway: { hosts: 'llm.example', kind: 'openai' } } } });
  const vendor = useReplyingVendor();
  const heard = useHeardCalls();

  for (const { name, target, streamTarget = target, model, plain, stream, ...expected } of MODEL_REPLIES) {
    it(`are read from ${name}`, async () => {
      await post(vendor.next(target, plain!), JSON.stringify({ model }));
      if (stream) await post(vendor.next(streamTarget, stream), JSON.stringify({ model }));
      await until(() => heard.length === (stream ? 2 : 1), 'the calls');
      for (const [index, call] of heard.entries()) {
        assert.deepEqual(JSON.parse(JSON.stringify(call.tokens ?? null)), expected.tokens);
        assert.deepEqual(
          [
            call.outcome,
            call.genAi?.provider,
            call.finishReasons,
            call.cutAnswer,
            call.timing.firstChunkMs !== undefined,
          ],
          [
            'success',
            expected.provider,
            expected.finishReason && [expected.finishReason],
            undefined,
            index === 1,
          ],
        );
      }
    });
  }
});
