// One reply in each AI vendor's format, plain and streamed, with the counts that it stands for.
import type { TokenCounts } from '../../../src/base/vendor-call';
import { type Answer, awsStream, bedrockChunk, json, namedEvents, sse, streamed } from './replying-vendor';
import {
  BEDROCK,
  chat,
  content,
  converse,
  GEMINI,
  message,
  messageEvents,
  response,
  VERTEX,
} from './reply-shapes';

export interface ModelReply {
  name: string;
  target: string;
  model: string;
  plain?: Answer;
  stream?: Answer;
  /** Where a stream has a route of its own. */
  streamTarget?: string;
  tokens: TokenCounts;
  provider: string;
  finishReason?: string;
  /** The AI SDK's package, its factory, the start of the target that is its base URL, and the method for the model. */
  sdk?: [name: string, factory: string, base: string, method?: string];
}

const COUNTS = { prompt_tokens: 1200, completion_tokens: 300, total_tokens: 1500 };
const CACHED = { prompt_tokens_details: { cached_tokens: 1000 } };
const REASONED = { completion_tokens_details: { reasoning_tokens: 250 } };
const CHAT_USAGE = { ...COUNTS, ...CACHED, ...REASONED };
const RESPONSE_USAGE = {
  input_tokens: 1200,
  input_tokens_details: { cached_tokens: 1000 },
  output_tokens: 300,
  output_tokens_details: { reasoning_tokens: 250 },
  total_tokens: 1500,
};
const TOTALS = { input: 1200, output: 300 };
const TOKENS = { ...TOTALS, cacheRead: 1000, reasoning: 250 };

const CLAUDE = 'claude-sonnet-4-20250514';
const CLAUDE_USAGE = {
  input_tokens: 12,
  cache_creation_input_tokens: 2000,
  cache_read_input_tokens: 30_000,
  output_tokens: 200,
};
const CLAUDE_TOKENS = { input: 32_012, output: 200, cacheRead: 30_000, cacheWrite: 2000 };
const BEDROCK_CLAUDE = `us.anthropic.${CLAUDE}-v1:0`;
const GEMINI_USAGE = {
  promptTokenCount: 100,
  cachedContentTokenCount: 60,
  candidatesTokenCount: 20,
  thoughtsTokenCount: 3000,
  totalTokenCount: 3120,
};
const GEMINI_TOKENS = { input: 100, output: 3020, cacheRead: 60, reasoning: 3000 };
const INTERACTION = {
  id: 'a',
  model: 'gemini-2.5-flash',
  status: 'completed',
  usage: {
    total_input_tokens: 100,
    total_cached_tokens: 60,
    total_output_tokens: 20,
    total_thought_tokens: 3000,
    total_tokens: 3120,
  },
};
const COHERE_END = {
  finish_reason: 'COMPLETE',
  usage: {
    billed_units: { input_tokens: 10, output_tokens: 290 },
    tokens: { input_tokens: 1200, output_tokens: 300 },
  },
};
const GATEWAY_END = {
  finishReason: { unified: 'stop', raw: 'end_turn' },
  usage: {
    inputTokens: { total: 1200, noCache: 200, cacheRead: 1000 },
    outputTokens: { total: 300, reasoning: 250 },
  },
};

/** A vendor in OpenAI's chat format. */
const compatible = (
  name: string,
  provider: string,
  base: string,
  usage: object,
  tokens: TokenCounts,
  sdk?: [string, string, string?],
): ModelReply => ({
  name,
  provider,
  target: `${base}/chat/completions`,
  ...chat('a-model', usage),
  tokens,
  sdk: sdk && [sdk[0], sdk[1], base, sdk[2]],
});
const claudeAt = (name: string, provider: string, target: string): ModelReply => ({
  name,
  provider,
  target,
  ...message(CLAUDE, CLAUDE_USAGE),
  tokens: CLAUDE_TOKENS,
});
const responsesAt = (
  name: string,
  provider: string,
  target: string,
  sdk?: ModelReply['sdk'],
): ModelReply => ({
  name,
  provider,
  target,
  ...response('a-model', RESPONSE_USAGE),
  tokens: TOKENS,
  sdk,
});
const once = (
  name: string,
  provider: string,
  target: string,
  body: object,
  tokens: TokenCounts,
): ModelReply => ({
  name,
  provider,
  target,
  model: 'a-model',
  plain: json(body),
  tokens,
});

export const MODEL_REPLIES: ModelReply[] = [
  compatible('OpenAI', 'openai', 'api.openai.com/v1', CHAT_USAGE, TOKENS, [
    '@ai-sdk/openai',
    'createOpenAI',
    'chat',
  ]),
  compatible('Azure', 'azure.ai.openai', 'acme.openai.azure.com/openai/v1', CHAT_USAGE, TOKENS),
  compatible('Cerebras', 'cerebras', 'api.cerebras.ai/v1', CHAT_USAGE, TOKENS, [
    '@ai-sdk/cerebras',
    'createCerebras',
  ]),
  compatible('Together', 'together', 'api.together.xyz/v1', CHAT_USAGE, TOKENS, [
    '@ai-sdk/togetherai',
    'createTogetherAI',
  ]),
  compatible(
    'Together, with flat parts',
    'together',
    'api.together.xyz/v1',
    { ...COUNTS, cached_tokens: 1000, reasoning_tokens: 250 },
    TOKENS,
  ),
  compatible(
    'OpenRouter',
    'openrouter',
    'openrouter.ai/api/v1',
    { ...CHAT_USAGE, prompt_tokens_details: { cached_tokens: 1000, cache_write_tokens: 150 } },
    { ...TOKENS, cacheWrite: 150 },
    ['@openrouter/ai-sdk-provider', 'createOpenRouter', 'chat'],
  ),
  compatible(
    'DeepSeek',
    'deepseek',
    'api.deepseek.com',
    { ...COUNTS, ...REASONED, prompt_cache_hit_tokens: 1000, prompt_cache_miss_tokens: 200 },
    TOKENS,
    ['@ai-sdk/deepseek', 'createDeepSeek'],
  ),
  compatible(
    'Mistral',
    'mistral_ai',
    'api.mistral.ai/v1',
    { ...COUNTS, num_cached_tokens: 1000 },
    { ...TOTALS, cacheRead: 1000 },
    ['@ai-sdk/mistral', 'createMistral'],
  ),
  compatible(
    'xAI, whose output leaves out the reasoning',
    'x_ai',
    'api.x.ai/v1',
    { ...CHAT_USAGE, total_tokens: 1750 },
    { ...TOKENS, output: 550 },
    ['@ai-sdk/xai', 'createXai', 'chat'],
  ),
  compatible(
    'Perplexity, whose total leaves out the reasoning too',
    'perplexity',
    'api.perplexity.ai',
    { ...COUNTS, reasoning_tokens: 250 },
    { input: 1200, output: 550, reasoning: 250 },
    ['@ai-sdk/perplexity', 'createPerplexity'],
  ),
  compatible('Hugging Face', 'huggingface', 'router.huggingface.co/v1', CHAT_USAGE, TOKENS),
  compatible(
    "Vercel's gateway as OpenAI",
    'vercel-ai-gateway',
    'ai-gateway.vercel.sh/v1',
    CHAT_USAGE,
    TOKENS,
  ),
  compatible(
    'Cloudflare as OpenAI',
    'cloudflare',
    'api.cloudflare.com/client/v4/accounts/a1/ai/v1',
    COUNTS,
    TOTALS,
  ),
  compatible('Cohere as OpenAI', 'cohere', 'api.cohere.ai/compatibility/v1', COUNTS, TOTALS),
  compatible('Anthropic as OpenAI', 'anthropic', 'api.anthropic.com/v1', COUNTS, TOTALS),
  compatible('Bedrock as OpenAI', 'aws.bedrock', `${BEDROCK}/openai/v1`, CHAT_USAGE, TOKENS),
  compatible('Bedrock Mantle', 'aws.bedrock', 'bedrock-mantle.us-east-1.api.aws/v1', CHAT_USAGE, TOKENS),
  compatible(
    'Gemini as OpenAI, whose thoughts show only in the total',
    'gcp.gemini',
    `${GEMINI}/openai`,
    { ...COUNTS, total_tokens: 1750 },
    { input: 1200, output: 550, reasoning: 250 },
  ),
  compatible(
    'Vertex as OpenAI',
    'gcp.vertex_ai',
    `${VERTEX}/endpoints/openapi`,
    { ...CHAT_USAGE, total_tokens: 1750 },
    { ...TOKENS, output: 550 },
  ),
  compatible(
    'a gateway whose input leaves out the cache',
    'gateway',
    'llm.example/v1',
    { ...COUNTS, ...CACHED, total_tokens: 2500 },
    { input: 2200, output: 300, cacheRead: 1000 },
  ),
  {
    ...compatible('Groq', 'groq', 'api.groq.com/openai/v1', CHAT_USAGE, TOKENS, [
      '@ai-sdk/groq',
      'createGroq',
    ]),
    stream: chat('a-model', undefined!, 'stop', { x_groq: { usage: CHAT_USAGE } }).stream,
  },

  responsesAt("OpenAI's responses", 'openai', 'api.openai.com/v1/responses', [
    '@ai-sdk/openai',
    'createOpenAI',
    'api.openai.com/v1',
  ]),
  responsesAt("Azure's responses", 'azure.ai.openai', 'acme.openai.azure.com/openai/v1/responses', [
    '@ai-sdk/azure',
    'createAzure',
    'acme.openai.azure.com/openai',
  ]),
  responsesAt("xAI's responses", 'x_ai', 'api.x.ai/v1/responses', [
    '@ai-sdk/xai',
    'createXai',
    'api.x.ai/v1',
    'responses',
  ]),
  responsesAt("Perplexity's agent", 'perplexity', 'api.perplexity.ai/v1/agent'),

  {
    ...claudeAt('Anthropic', 'anthropic', 'api.anthropic.com/v1/messages'),
    sdk: ['@ai-sdk/anthropic', 'createAnthropic', 'api.anthropic.com/v1'],
  },
  {
    ...claudeAt('Anthropic, with a compaction', 'anthropic', 'api.anthropic.com/v1/messages'),
    ...message(CLAUDE, {
      ...CLAUDE_USAGE,
      iterations: [
        { input_tokens: 5000, output_tokens: 700, type: 'compaction' },
        { type: 'message', input_tokens: 12, output_tokens: 200 },
      ],
    }),
    tokens: { ...CLAUDE_TOKENS, input: 37_012, output: 900 },
    sdk: ['@ai-sdk/anthropic', 'createAnthropic', 'api.anthropic.com/v1'],
  },
  claudeAt('Claude at Azure', 'azure.ai.openai', 'acme.services.ai.azure.com/anthropic/v1/messages'),
  claudeAt('Claude at OpenRouter', 'openrouter', 'openrouter.ai/api/v1/messages'),
  claudeAt("Claude at Vercel's gateway", 'vercel-ai-gateway', 'ai-gateway.vercel.sh/v1/messages'),
  claudeAt('DeepSeek as Anthropic', 'deepseek', 'api.deepseek.com/anthropic/v1/messages'),
  {
    ...claudeAt(
      'Claude at Vertex',
      'gcp.vertex_ai',
      `${VERTEX}/publishers/anthropic/models/claude-sonnet-4@20250514:rawPredict`,
    ),
    streamTarget: `${VERTEX}/publishers/anthropic/models/claude-sonnet-4@20250514:streamRawPredict`,
  },
  {
    ...claudeAt('Claude at Bedrock', 'aws.bedrock', `${BEDROCK}/model/${BEDROCK_CLAUDE}/invoke`),
    streamTarget: `${BEDROCK}/model/${BEDROCK_CLAUDE}/invoke-with-response-stream`,
    stream: awsStream(...messageEvents(CLAUDE, CLAUDE_USAGE, 'end_turn').map(bedrockChunk)),
  },
  {
    name: "Bedrock's converse",
    provider: 'aws.bedrock',
    ...converse(BEDROCK_CLAUDE, {
      inputTokens: 12,
      cacheReadInputTokens: 30_000,
      cacheWriteInputTokens: 2000,
      outputTokens: 200,
      totalTokens: 32_212,
    }),
    tokens: CLAUDE_TOKENS,
    sdk: ['@ai-sdk/amazon-bedrock', 'createAmazonBedrock', BEDROCK],
  },
  {
    ...once(
      "Bedrock's headers",
      'aws.bedrock',
      `${BEDROCK}/model/a-model/invoke`,
      {},
      { input: 32_012, output: 200, cacheRead: 32_000 },
    ),
    plain: {
      headers: {
        'x-amzn-bedrock-input-token-count': 12,
        'x-amzn-bedrock-cache-read-input-token-count': 32_000,
        'x-amzn-bedrock-output-token-count': 200,
      },
    },
  },
  {
    ...compatible('Mistral at Vertex', 'gcp.vertex_ai', '', COUNTS, TOTALS),
    target: `${VERTEX}/publishers/mistralai/models/mistral-small:rawPredict`,
    streamTarget: `${VERTEX}/publishers/mistralai/models/mistral-small:streamRawPredict`,
  },

  {
    name: 'Gemini',
    provider: 'gcp.gemini',
    ...content(GEMINI, 'gemini-2.5-flash', GEMINI_USAGE),
    tokens: GEMINI_TOKENS,
    sdk: ['@ai-sdk/google', 'createGoogleGenerativeAI', GEMINI],
  },
  {
    name: 'Gemini at Vertex',
    provider: 'gcp.vertex_ai',
    ...content(`${VERTEX}/publishers/google`, 'gemini-2.5-flash', GEMINI_USAGE),
    tokens: GEMINI_TOKENS,
  },
  {
    name: 'Gemini, with a tool and nothing but thought',
    provider: 'gcp.gemini',
    ...content(GEMINI, 'gemini-2.5-flash', {
      promptTokenCount: 100,
      toolUsePromptTokenCount: 50,
      thoughtsTokenCount: 3000,
      totalTokenCount: 3150,
    }),
    tokens: { input: 150, output: 3000, reasoning: 3000 },
  },
  {
    ...once("Gemini's interactions", 'gcp.gemini', `${GEMINI}/interactions`, INTERACTION, GEMINI_TOKENS),
    stream: streamed([sse({ event_type: 'interaction.completed', interaction: INTERACTION })]),
    finishReason: 'completed',
    sdk: ['@ai-sdk/google', 'createGoogleGenerativeAI', GEMINI, 'interactions'],
  },
  once(
    "Vertex's embeddings",
    'gcp.vertex_ai',
    `${VERTEX}/publishers/google/models/gemini-embedding-001:predict`,
    {
      predictions: [6, 6, 9].map((token_count) => ({
        embeddings: { statistics: { token_count }, values: [1] },
      })),
    },
    { input: 21 },
  ),

  {
    ...once(
      'Cohere',
      'cohere',
      'api.cohere.com/v2/chat',
      { message: { role: 'assistant', content: [] }, ...COHERE_END },
      TOTALS,
    ),
    stream: streamed(namedEvents({ type: 'message-start' }, { type: 'message-end', delta: COHERE_END })),
    finishReason: 'COMPLETE',
    sdk: ['@ai-sdk/cohere', 'createCohere', 'api.cohere.com/v2'],
  },
  once(
    "Cohere's embeddings",
    'cohere',
    'api.cohere.com/v2/embed',
    { meta: { billed_units: { input_tokens: 8 } } },
    { input: 8 },
  ),
  once(
    "Pinecone's embeddings",
    'pinecone',
    'api.pinecone.io/embed',
    { data: [{ values: [0.1] }], usage: { total_tokens: 8 } },
    { input: 8 },
  ),
  {
    ...once(
      "Vercel's gateway",
      'vercel-ai-gateway',
      'ai-gateway.vercel.sh/v3/ai/language-model',
      { content: [], ...GATEWAY_END },
      TOKENS,
    ),
    stream: streamed([sse({ type: 'stream-start', warnings: [] }), sse({ type: 'finish', ...GATEWAY_END })]),
    finishReason: 'stop',
    sdk: ['ai', 'createGateway', 'ai-gateway.vercel.sh/v3/ai'],
  },
  {
    ...once(
      "OpenAI's images",
      'openai',
      'api.openai.com/v1/images/generations',
      { usage: { input_tokens: 50, output_tokens: 4160 } },
      { input: 50, output: 4160 },
    ),
    stream: streamed(
      namedEvents({ type: 'image_generation.completed', usage: { input_tokens: 50, output_tokens: 4160 } }),
    ),
  },
  once(
    "OpenRouter's rerank",
    'openrouter',
    'openrouter.ai/api/v1/rerank',
    { usage: { total_tokens: 40 } },
    { input: 40 },
  ),
  once(
    "Mistral's conversations",
    'mistral_ai',
    'api.mistral.ai/v1/conversations',
    { usage: { ...COUNTS, connector_tokens: 500, total_tokens: 2000 } },
    { input: 1700, output: 300 },
  ),
  {
    ...once(
      'Workers AI',
      'cloudflare',
      'api.cloudflare.com/client/v4/accounts/a1/ai/run/@cf/meta/llama-3.1-8b-instruct',
      { result: { usage: COUNTS }, errors: [] },
      TOTALS,
    ),
    stream: streamed([sse({ response: 'Hi' }), sse({ response: '', usage: COUNTS }, '[DONE]')]),
  },
];
