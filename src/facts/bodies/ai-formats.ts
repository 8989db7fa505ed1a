// The routes that call a model, and the fields that are read there. docs/privacy.md lists the same.
import type { AiFormat } from '../../vendors/traits';
import { type Fields, type Format, orInList, under } from './format';
import {
  AI_SDK_USAGE,
  ANTHROPIC_INPUT,
  ANTHROPIC_USAGE,
  BEDROCK_USAGE,
  COHERE_USAGE,
  GEMINI_USAGE,
  INTERACTION_USAGE,
  OPENAI_USAGE,
} from './usage-fields';

/** Without a place of its own for the model, a request has it as `model`. */
function modelCall(modelOperation: string, routes: RegExp, reply: Fields, more: Format = {}): Format {
  const request: Fields | undefined = more.modelInPath || more.modelHeaders ? undefined : { model: 'model' };
  return { onlyPost: true, unknownFault: 'server_error', modelOperation, routes, request, reply, ...more };
}

const ERROR_REPLY: Format = {
  errorReply: orInList({
    ...under('error', {
      'details.[].reason': 'errorDetail',
      'details.error_code': 'errorDetail',
      'metadata.error_type': 'errorName',
      code: 'errorName',
      type: 'errorClass',
      status: 'errorClass',
    }),
    // Mistral and Cerebras, ElevenLabs, and Deepgram.
    code: 'errorName',
    type: 'errorClass',
    'detail.status': 'errorName',
    err_code: 'errorName',
  }),
};

const ERROR: Fields = { error: 'error', 'error.code': 'code', 'error.type': 'code', 'error.status': 'code' };
const EVENT: Fields = { type: 'event', code: 'code' };
const RESULT: Fields = { model: 'model', service_tier: 'tier', ...under('usage', OPENAI_USAGE), ...ERROR };
const COMPLETION: Fields = {
  ...RESULT,
  ...EVENT,
  ...under('choices.[]', { finish_reason: 'finishReason', ...ERROR }),
  ...under('x_groq.usage', OPENAI_USAGE),
};
const RESPONSE: Fields = { ...RESULT, status: 'progress', 'incomplete_details.reason': 'finishReason' };
const RESPONSE_OR_EVENT: Fields = { ...RESPONSE, ...under('response', RESPONSE), ...EVENT };
const OTHER_RESULT: Fields = { ...RESULT, ...EVENT };

const MESSAGE: Fields = {
  model: 'model',
  stop_reason: 'finishReason',
  ...under('usage', ANTHROPIC_USAGE),
  ...ERROR,
  type: 'event',
  'message.model': 'model',
  // The output count at a stream's start is a placeholder.
  ...under('message.usage', ANTHROPIC_INPUT),
  'delta.stop_reason': 'finishReason',
};

const CONTENT = orInList({
  modelVersion: 'model',
  ...under('usageMetadata', GEMINI_USAGE),
  'candidates.[].finishReason': 'finishReason',
  'promptFeedback.blockReason': 'blockReason',
  'predictions.[].embeddings.statistics.token_count': 'instanceInput',
  ...ERROR,
});
const INTERACTION: Fields = {
  model: 'model',
  status: 'progress',
  service_tier: 'tier',
  ...under('usage', INTERACTION_USAGE),
};
const GOOGLE_MODEL = { modelInPath: /(?:\/publishers\/[^/]+|\/v1\w*)\/models\/([^/:?]+):/ };
const PARTNER_MODEL = { modelInPath: /\/publishers\/[^/]+\/models\/([^/:?]+):/ };

const CONVERSATION: Fields = {
  stopReason: 'finishReason',
  'serviceTier.type': 'tier',
  'performanceConfig.latency': 'speed',
  ...under('usage', BEDROCK_USAGE),
};
/** Each maker's model answers in a format of its own, and Bedrock adds the counts. */
const INVOCATION: Fields = {
  ...MESSAGE,
  ...CONVERSATION,
  'messageStop.stopReason': 'finishReason',
  'choices.[].finish_reason': 'finishReason',
  'outputs.[].stop_reason': 'finishReason',
  'amazon-bedrock-invocationMetrics': 'last',
  ...under('amazon-bedrock-invocationMetrics', BEDROCK_USAGE),
  bytes: 'wrapped',
};
const BEDROCK: Format = {
  modelInPath: /\/model\/([^?]+)\/(?:converse|invoke)/,
  endsWith: 'lastEvent',
  usageHeaders: {
    'x-amzn-bedrock-input-token-count': 'freshInput',
    'x-amzn-bedrock-cache-read-input-token-count': 'cacheRead',
    'x-amzn-bedrock-cache-write-input-token-count': 'cacheWrite',
    'x-amzn-bedrock-output-token-count': 'output',
  },
};

const COHERE: Fields = {
  type: 'event',
  event_type: 'event',
  finish_reason: 'finishReason',
  'delta.finish_reason': 'finishReason',
  'generations.[].finish_reason': 'finishReason',
  ...under('usage', COHERE_USAGE),
  ...under('meta', COHERE_USAGE),
  ...under('delta.usage', COHERE_USAGE),
  ...under('response.meta', COHERE_USAGE),
};

const AI_SDK: Fields = {
  ...under('usage', AI_SDK_USAGE),
  finishReason: 'finishReason',
  'finishReason.unified': 'finishReason',
  'providerMetadata.gateway.cost': 'costUsd',
  ...ERROR,
  type: 'event',
};
const AI_SDK_MODEL = { modelHeaders: ['ai-language-model-id', 'ai-model-id'] };

const LAST_EVENT = { endsWith: 'lastEvent' } as const;
const FINISH_REASON = { endsWith: 'finishReason' } as const;
const FORM = { modelInForm: true } as const;

/** Where two formats apply to a route and name the same field, the later one holds. */
export const AI_FORMATS: Readonly<Record<AiFormat, readonly Format[]>> = {
  'ai-error': [ERROR_REPLY],
  openai: [
    ERROR_REPLY,
    modelCall('chat', /\/(?:chat|agents)\/completions\/?$/, COMPLETION, FINISH_REASON),
    modelCall('text_completion', /(?<!\/chat|\/agents)\/completions\/?$/, COMPLETION, FINISH_REASON),
    modelCall('chat', /\/responses(?:\/compact)?\/?$/, RESPONSE_OR_EVENT, LAST_EVENT),
    modelCall('embeddings', /\/(?:contextualized)?embeddings\/?$/, OTHER_RESULT),
    modelCall('rerank', /\/rerank\/?$/, OTHER_RESULT),
    modelCall('generate_image', /\/images\/(?:generations|edits|variations)\/?$/, OTHER_RESULT, FORM),
    modelCall('transcribe', /\/audio\/(?:transcriptions|translations)\/?$/, OTHER_RESULT, FORM),
    modelCall('generate_speech', /\/audio\/speech\/?$/, OTHER_RESULT),
  ],
  anthropic: [
    ERROR_REPLY,
    modelCall('chat', /(?<!\/threads\/[^/]+)\/messages\/?$/, MESSAGE, LAST_EVENT),
    modelCall('text_completion', /\/complete\/?$/, MESSAGE),
  ],
  gemini: [
    ERROR_REPLY,
    modelCall('generate_content', /:generateContent$|\/models\/[^/]+:predict$/, CONTENT, GOOGLE_MODEL),
    // What a customer deploys need not be a generative model.
    { onlyPost: true, routes: /\/endpoints\/[^/]+:predict$/, reply: ERROR, unknownFault: 'server_error' },
    modelCall('generate_content', /:streamGenerateContent$/, CONTENT, {
      ...GOOGLE_MODEL,
      ...FINISH_REASON,
      streams: true,
    }),
    modelCall('embeddings', /:(?:embedContent|batchEmbedContents)$/, CONTENT, GOOGLE_MODEL),
    modelCall('generate_content', /\/interactions$/, {
      ...INTERACTION,
      ...under('interaction', INTERACTION),
      ...ERROR,
      event_type: 'event',
    }),
    modelCall(
      'chat',
      /:(?:streamR|r)awPredict$/,
      { ...COMPLETION, ...MESSAGE },
      { ...PARTNER_MODEL, request: { model: 'model' } },
    ),
    { routes: /\/publishers\/.*:streamRawPredict$/, ...FINISH_REASON },
    { routes: /\/chat\/completions$/, hidesReasoning: true },
  ],
  bedrock: [
    modelCall('chat', /^\/model\/.*\/converse[\w-]*$/, CONVERSATION, BEDROCK),
    modelCall('generate_content', /^\/model\/.*\/invoke[\w-]*$/, INVOCATION, BEDROCK),
  ],
  cohere: [
    modelCall('chat', /\/v[12]\/chat$/, COHERE, LAST_EVENT),
    modelCall('text_completion', /\/v1\/generate$/, COHERE),
    modelCall('embeddings', /\/v[12]\/embed$/, COHERE),
    modelCall('rerank', /\/v[12]\/rerank$/, COHERE),
  ],
  mistral: [
    modelCall('chat', /\/conversations(?:\/[^/]+(?:\/restart)?)?$/, {
      ...OTHER_RESULT,
      'outputs.[].model': 'model',
      'usage.connector_tokens': 'toolInput',
    }),
    modelCall('ocr', /\/ocr$/, OTHER_RESULT),
  ],
  perplexity: [
    modelCall('chat', /(?<!\/async)\/sonar$/, COMPLETION, FINISH_REASON),
    modelCall('chat', /\/agent$/, RESPONSE_OR_EVENT, LAST_EVENT),
    {
      onlyPost: true,
      routes: /\/(?:sonar|completions)$/,
      reply: { 'usage.reasoning_tokens': 'uncountedReasoning' },
    },
  ],
  'workers-ai': [
    modelCall(
      'generate_content',
      /\/ai\/run\//,
      { ...COMPLETION, ...under('result', COMPLETION) },
      { modelInPath: /\/ai\/run\/([^?]+)/ },
    ),
  ],
  pinecone: [modelCall('embeddings', /^\/embed$/, { model: 'model', 'usage.total_tokens': 'total' })],
  'ai-sdk': [
    modelCall('chat', /\/language-model$/, AI_SDK, { ...AI_SDK_MODEL, ...LAST_EVENT }),
    modelCall('embeddings', /\/embedding-model$/, AI_SDK, AI_SDK_MODEL),
    modelCall('rerank', /\/reranking-model$/, AI_SDK, AI_SDK_MODEL),
    modelCall('generate_image', /\/image-model$/, AI_SDK, AI_SDK_MODEL),
  ],
};
