// Every field that is ever read from a body. docs/privacy.md lists the same.
import type { Outcome } from '../../base/vendor-call';
import type { BodyFormat } from '../../vendors/traits';

/** What a field tells. */
export type Fact =
  | 'model'
  | 'input'
  | 'output'
  | 'operationName'
  | 'query'
  /** Any value but `null`, `false` or `""` marks a failure. */
  | 'error'
  /** `false` marks a failure. */
  | 'ok'
  /** A failure's code, which counts only where something marks one. */
  | 'code'
  /** A code that marks a failure unless it is a word for success. */
  | 'status'
  /** The kind of a stream's event. */
  | 'event'
  /** A whole document in base 64. */
  | 'wrapped';

type Fields = Readonly<Record<string, Fact>>;

export interface Format {
  /** The templates that it applies to. Without it, all. */
  readonly routes?: RegExp;
  /** Other methods fetch what was stored, whose tokens would be counted again. */
  readonly onlyPost?: true;
  readonly request?: Fields;
  readonly formAction?: true;
  /** Read in a 2xx reply. */
  readonly reply?: Fields;
  /** Read in a 4xx or 5xx reply. */
  readonly errorReply?: Fields;
  readonly xmlErrorCode?: true;
  readonly modelInPath?: RegExp;
  readonly modelHeaders?: readonly string[];
  readonly tokenHeaders?: readonly [input: string, output: string];
  /** Of a failure behind a 2xx whose code is not known. By default `client_error`. */
  readonly unknownFault?: Outcome;
}

const under = (prefix: string, fields: Fields): Fields =>
  Object.fromEntries(Object.entries(fields).map(([path, fact]) => [`${prefix}.${path}`, fact]));
const usage = (path: string, input: string, output: string): Fields =>
  under(path, { [input]: 'input', [output]: 'output' });

const AI = { onlyPost: true, request: { model: 'model' }, unknownFault: 'server_error' } as const;
const ERROR: Fields = { error: 'error', 'error.code': 'code', 'error.type': 'code', 'error.status': 'code' };
const MESSAGE: Fields = { model: 'model', ...usage('usage', 'input_tokens', 'output_tokens'), ...ERROR };

const OPENAI: Fields = {
  ...MESSAGE,
  ...usage('usage', 'prompt_tokens', 'completion_tokens'),
  ...usage('x_groq.usage', 'prompt_tokens', 'completion_tokens'),
  ...under('response', MESSAGE),
  type: 'event',
  code: 'code',
};
// The output count at a stream's start is a placeholder.
const ANTHROPIC: Fields = {
  ...MESSAGE,
  'message.model': 'model',
  'message.usage.input_tokens': 'input',
  type: 'event',
};
const GEMINI: Fields = {
  modelVersion: 'model',
  ...usage('usageMetadata', 'promptTokenCount', 'candidatesTokenCount'),
  ...ERROR,
};
const GRAPHQL_REQUEST: Fields = { operationName: 'operationName', query: 'query' };
const GRAPHQL_ERRORS: Fields = {
  'errors.[]': 'error',
  ...under('errors.[]', { type: 'code', 'extensions.code': 'code' }),
};
const orInList = (fields: Fields): Fields => ({ ...fields, ...under('[]', fields) });
const GRAPHQL: Format = {
  request: orInList(GRAPHQL_REQUEST),
  reply: orInList(GRAPHQL_ERRORS),
  errorReply: GRAPHQL_ERRORS,
};

export const FORMATS: Readonly<Record<BodyFormat, readonly Format[]>> = {
  openai: [{ ...AI, routes: /\/(?:completions|responses(?:\/compact)?|embeddings)\/?$/, reply: OPENAI }],
  anthropic: [{ ...AI, routes: /(?<!\/threads\/[^/]+)\/(?:messages|complete)\/?$/, reply: ANTHROPIC }],
  gemini: [
    {
      ...AI,
      routes: /:(?:(?:streamG|g)enerateContent|embedContent|batchEmbedContents|predict)$/,
      request: undefined,
      modelInPath: /(?:\/publishers\/[^/]+|\/v1\w*)\/models\/([^/:?]+):/,
      reply: orInList(GEMINI),
    },
    {
      ...AI,
      routes: /:(?:streamR|r)awPredict$/,
      modelInPath: /\/publishers\/[^/]+\/models\/([^/:?]+):/,
      reply: { ...OPENAI, ...ANTHROPIC },
    },
  ],
  bedrock: [
    {
      ...AI,
      routes: /^\/model\/.*\/(?:converse|invoke)[\w-]*$/,
      request: undefined,
      modelInPath: /\/model\/([^?]+)\/(?:converse|invoke)/,
      tokenHeaders: ['x-amzn-bedrock-input-token-count', 'x-amzn-bedrock-output-token-count'],
      reply: {
        model: 'model',
        'message.model': 'model',
        ...usage('usage', 'inputTokens', 'outputTokens'),
        ...usage('usage', 'input_tokens', 'output_tokens'),
        ...usage('amazon-bedrock-invocationMetrics', 'inputTokenCount', 'outputTokenCount'),
        bytes: 'wrapped',
      },
    },
  ],
  cohere: [
    {
      ...AI,
      routes: /\/v[12]\/(?:chat|generate|embed|rerank)$/,
      reply: Object.assign(
        { type: 'event' },
        ...['usage', 'meta', 'delta.usage', 'response.meta'].map((path) =>
          usage(`${path}.billed_units`, 'input_tokens', 'output_tokens'),
        ),
      ) as Fields,
    },
  ],
  'ai-sdk': [
    {
      ...AI,
      routes: /\/(?:language|embedding)-model$/,
      request: undefined,
      modelHeaders: ['ai-language-model-id', 'ai-model-id'],
      reply: {
        ...usage('usage', 'inputTokens', 'outputTokens'),
        ...usage('usage', 'inputTokens.total', 'outputTokens.total'),
        'usage.tokens': 'input',
        ...ERROR,
        type: 'event',
      },
    },
  ],
  graphql: [{ ...GRAPHQL, routes: /\/graphql(?:\.json)?(?:\/|$)/ }],
  'graphql-anywhere': [GRAPHQL],
  slack: [{ routes: /^\/api\//, reply: { ok: 'ok', error: 'code' } }],
  'google-maps': [{ routes: /\/json$/, reply: { status: 'status' } }],
  'google-error': [{ errorReply: orInList({ 'error.errors.[].reason': 'code', 'error.status': 'code' }) }],
  'aws-error': [{ errorReply: { __type: 'code', 'Error.Code': 'code' }, xmlErrorCode: true }],
  'form-action': [{ onlyPost: true, formAction: true }],
};
