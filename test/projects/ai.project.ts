import assert from 'node:assert/strict';
import { join } from 'node:path';
import { MODEL_REPLIES } from '../facts/bodies/model-replies';
import { startReplyingVendor } from '../facts/bodies/replying-vendor';
import { childProject } from '../support/child-project';
import { startOtlpReceiver } from '../support/otlp-receiver';
import { PROJECT_ROOT, runProgram } from '../support/run-script';

const SDKS = {
  '@ai-sdk/amazon-bedrock': '4.0.186',
  '@ai-sdk/anthropic': '3.0.146',
  '@ai-sdk/azure': '3.0.128',
  '@ai-sdk/cerebras': '2.0.82',
  '@ai-sdk/cohere': '3.0.63',
  '@ai-sdk/deepseek': '2.0.69',
  '@ai-sdk/google': '3.0.152',
  '@ai-sdk/groq': '3.0.82',
  '@ai-sdk/mistral': '3.0.69',
  '@ai-sdk/openai': '3.0.141',
  '@ai-sdk/perplexity': '3.0.61',
  '@ai-sdk/togetherai': '2.0.84',
  '@ai-sdk/xai': '3.0.151',
  '@openrouter/ai-sdk-provider': '2.10.0',
  ai: '6.0.347',
  zod: '4.6.7',
};

/** Makes the calls that it is given, and prints the AI SDK's own counts for each. */
const APPLICATION = `
  import { generateText, streamText } from 'ai';

  globalThis.AI_SDK_LOG_WARNINGS = false;
  for (const { sdk: [name, factory, , method], baseURL, model, streams } of JSON.parse(process.env.CALLS)) {
    const provider = (await import(name))[factory]({ baseURL, apiKey: 'key', region: 'us-east-1' });
    const call = { model: provider[method ?? 'languageModel'](model), prompt: 'Hello', maxRetries: 0 };
    const usage = await (streams ? streamText(call) : await generateText(call)).usage;
    const { inputTokens, outputTokens, inputTokenDetails: cache, outputTokenDetails } = usage;
    const counts = [inputTokens, outputTokens, cache.cacheReadTokens, cache.cacheWriteTokens, outputTokenDetails.reasoningTokens];
    console.log(JSON.stringify(counts.map((count) => count ?? 0)));
  }`;
const COUNTS = [
  'input_tokens',
  'output_tokens',
  'cache_read.input_tokens',
  'cache_creation.input_tokens',
  'reasoning.output_tokens',
];

describe("the AI SDK's counts", () => {
  const calls = MODEL_REPLIES.filter(({ sdk }) => sdk).flatMap((reply) =>
    [false, true].map((streams) => ({ ...reply, streams })),
  );
  let theirs: number[][];
  let spans: any[];

  before(async () => {
    const cwd = await childProject(SDKS, { 'app.mjs': APPLICATION });
    const [vendor, receiver] = await Promise.all([startReplyingVendor(), startOtlpReceiver()]);
    const made = calls.map(({ sdk, model, streams, plain, stream }) => {
      const baseURL = vendor.next(`${sdk![2]}/`, (streams ? stream : plain)!).slice(0, -1);
      return { sdk, model, streams, baseURL };
    });
    const preloads = [require.resolve('tsx/cjs'), join(PROJECT_ROOT, 'test/support/loopback.ts')];
    const { code, stdout, stderr } = await runProgram(
      process.execPath,
      [...preloads.flatMap((file) => ['--require', file]), '--import', 'apidepth-otel/register', 'app.mjs'],
      {
        cwd,
        env: {
          CALLS: JSON.stringify(made),
          OTEL_EXPORTER_OTLP_ENDPOINT: receiver.url,
          OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
        },
      },
    );
    await Promise.all([vendor.close(), receiver.close()]);
    assert.equal(code, 0, stdout + stderr);
    theirs = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    spans = receiver.spans;
    assert.equal(spans.length, calls.length);
  });

  for (const [index, { name, streams, provider }] of calls.entries()) {
    it(`equal ours for ${name}${streams ? ', streamed' : ''}`, () => {
      const { attributes } = spans[index];
      assert.deepEqual(
        [attributes['gen_ai.provider.name'], attributes['apidepth.outcome']],
        [provider, 'success'],
      );
      assert.deepEqual(
        COUNTS.map((count) => Number(attributes[`gen_ai.usage.${count}`] ?? 0)),
        theirs[index],
      );
    });
  }
});
