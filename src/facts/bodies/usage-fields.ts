// Where each AI format keeps its counts, and what each count means there.
import { type Fields, under } from './format';
import type { Breakdown } from './usage';

const breakdown = (path: string, name: Breakdown, entry: Fields): Fields => ({
  [path]: name,
  [`${path}.[]`]: 'entry',
  ...under(`${path}.[]`, entry),
});

/** As OpenRouter, Perplexity and xAI give it. */
const STATED_COST: Fields = {
  cost: 'costUsd',
  'cost.total_cost': 'costUsd',
  cost_in_usd_ticks: 'costTicks',
  is_byok: 'ownKey',
  'cost_details.upstream_inference_cost': 'upstreamCostUsd',
};
const INPUT_DETAILS: Fields = {
  cached_tokens: 'cacheRead',
  cache_write_tokens: 'cacheWrite',
  audio_tokens: 'audioInput',
  image_tokens: 'imageInput',
};
const OUTPUT_DETAILS: Fields = {
  reasoning_tokens: 'reasoning',
  audio_tokens: 'audioOutput',
  image_tokens: 'imageOutput',
};
const ANTHROPIC_CACHE: Fields = {
  cache_read_input_tokens: 'cacheRead',
  cache_creation_input_tokens: 'cacheWrite',
};

export const OPENAI_USAGE: Fields = {
  prompt_tokens: 'input',
  input_tokens: 'input',
  completion_tokens: 'output',
  output_tokens: 'output',
  total_tokens: 'total',
  ...under('prompt_tokens_details', INPUT_DETAILS),
  ...under('input_tokens_details', INPUT_DETAILS),
  ...under('input_token_details', INPUT_DETAILS),
  ...under('completion_tokens_details', OUTPUT_DETAILS),
  ...under('output_tokens_details', OUTPUT_DETAILS),
  // As DeepSeek, Mistral, Together and the gateways to Claude spell the same.
  prompt_cache_hit_tokens: 'cacheRead',
  num_cached_tokens: 'cacheRead',
  'prompt_token_details.cached_tokens': 'cacheRead',
  cached_tokens: 'cacheRead',
  reasoning_tokens: 'reasoning',
  ...ANTHROPIC_CACHE,
  service_tier: 'tier',
  ...STATED_COST,
};

export const ANTHROPIC_INPUT: Fields = {
  input_tokens: 'freshInput',
  ...ANTHROPIC_CACHE,
  'cache_creation.ephemeral_1h_input_tokens': 'hourCacheWrite',
  service_tier: 'tier',
  speed: 'speed',
};
export const ANTHROPIC_USAGE: Fields = {
  ...ANTHROPIC_INPUT,
  output_tokens: 'output',
  total_tokens: 'total',
  'output_tokens_details.thinking_tokens': 'reasoning',
  'server_tool_use.web_search_requests': 'webSearches',
  ...breakdown('iterations', 'iterations', {
    type: 'entryKind',
    input_tokens: 'entryTokens',
    output_tokens: 'entryOutput',
    cache_read_input_tokens: 'entryCacheRead',
    cache_creation_input_tokens: 'entryCacheWrite',
  }),
  ...STATED_COST,
};

const MODALITY: Fields = { modality: 'entryKind', tokenCount: 'entryTokens', tokens: 'entryTokens' };
export const GEMINI_USAGE: Fields = {
  promptTokenCount: 'input',
  toolUsePromptTokenCount: 'toolInput',
  cachedContentTokenCount: 'cacheRead',
  candidatesTokenCount: 'answer',
  thoughtsTokenCount: 'reasoning',
  totalTokenCount: 'total',
  ...breakdown('promptTokensDetails', 'inputKinds', MODALITY),
  ...breakdown('cacheTokensDetails', 'cacheReadKinds', MODALITY),
  ...breakdown('candidatesTokensDetails', 'outputKinds', MODALITY),
  serviceTier: 'tier',
  trafficType: 'tier',
};
export const INTERACTION_USAGE: Fields = {
  total_input_tokens: 'input',
  total_tool_use_tokens: 'toolInput',
  total_cached_tokens: 'cacheRead',
  total_output_tokens: 'answer',
  total_thought_tokens: 'reasoning',
  total_tokens: 'total',
  ...breakdown('input_tokens_by_modality', 'inputKinds', MODALITY),
  ...breakdown('cached_tokens_by_modality', 'cacheReadKinds', MODALITY),
  ...breakdown('output_tokens_by_modality', 'outputKinds', MODALITY),
};

export const BEDROCK_USAGE: Fields = {
  inputTokens: 'freshInput',
  inputTokenCount: 'freshInput',
  cacheReadInputTokens: 'cacheRead',
  cacheReadInputTokenCount: 'cacheRead',
  cacheWriteInputTokens: 'cacheWrite',
  cacheWriteInputTokenCount: 'cacheWrite',
  outputTokens: 'output',
  outputTokenCount: 'output',
  totalTokens: 'total',
  ...breakdown('cacheDetails', 'cacheLifetimes', { ttl: 'entryKind', inputTokens: 'entryTokens' }),
};

export const COHERE_USAGE: Fields = {
  ...under('tokens', { input_tokens: 'input', output_tokens: 'output' }),
  ...under('billed_units', { input_tokens: 'billedInput', output_tokens: 'billedOutput' }),
  cached_tokens: 'cacheRead',
};

/** Flat in the AI SDK's version 5, and nested since. */
export const AI_SDK_USAGE: Fields = {
  inputTokens: 'input',
  tokens: 'input',
  cachedInputTokens: 'cacheRead',
  outputTokens: 'output',
  reasoningTokens: 'reasoning',
  totalTokens: 'total',
  ...under('inputTokens', { total: 'input', cacheRead: 'cacheRead', cacheWrite: 'cacheWrite' }),
  ...under('outputTokens', { total: 'output', reasoning: 'reasoning' }),
};
