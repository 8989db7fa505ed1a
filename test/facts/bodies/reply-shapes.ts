// A reply in each of the AI formats, plain and streamed.
import { awsEvent, awsStream, json, namedEvents, sse, streamed } from './replying-vendor';

export function chat(model: string, usage: object, reason = 'stop', more = {}) {
  const head = { id: 'a', created: 1, model, ...more };
  const words = { role: 'assistant', content: 'Hi' };
  const chunk = (delta, finish_reason, rest = {}) =>
    sse({ ...head, object: 'chat.completion.chunk', choices: [{ index: 0, delta, finish_reason }], ...rest });
  return {
    model,
    finishReason: reason,
    plain: json({
      ...head,
      object: 'chat.completion',
      choices: [{ index: 0, message: words, finish_reason: reason }],
      usage,
    }),
    stream: streamed([
      chunk(words, null),
      chunk({ role: 'assistant', content: '' }, reason, { usage }),
      sse('[DONE]'),
    ]),
  };
}

export function response(model: string, usage: object, more = {}) {
  const head = { id: 'a', object: 'response', created_at: 1, model, output: [] };
  const whole = { ...head, status: 'completed', usage, ...more };
  const created = { ...head, status: 'in_progress', service_tier: 'auto', usage: null };
  return {
    model,
    finishReason: 'completed',
    plain: json(whole),
    stream: streamed(
      namedEvents(
        { type: 'response.created', response: created },
        { type: `response.${whole.status}`, response: whole },
      ),
    ),
  };
}

export function messageEvents(model: string, { output_tokens, iterations, ...input }: any, reason: string) {
  const head = { id: 'a', type: 'message', role: 'assistant', model, content: [], stop_reason: null };
  return [
    { type: 'message_start', message: { ...head, usage: { ...input, output_tokens: 1 } } },
    { type: 'message_delta', delta: { stop_reason: reason }, usage: { output_tokens, iterations } },
    { type: 'message_stop' },
  ];
}

export const message = (model: string, usage: object, reason = 'end_turn') => ({
  model,
  finishReason: reason,
  plain: json({
    id: 'a',
    type: 'message',
    role: 'assistant',
    model,
    content: [],
    stop_reason: reason,
    usage,
  }),
  stream: streamed(namedEvents(...messageEvents(model, usage, reason))),
});

export function content(base: string, model: string, usageMetadata: object, reason = 'STOP') {
  const words = { role: 'model', parts: [{ text: 'Hi' }] };
  const first = {
    candidates: [{ content: words }],
    usageMetadata: { promptTokenCount: 1 },
    modelVersion: model,
  };
  const last = { candidates: [{ content: words, finishReason: reason }], usageMetadata, modelVersion: model };
  return {
    model,
    finishReason: reason,
    target: `${base}/models/${model}:generateContent`,
    streamTarget: `${base}/models/${model}:streamGenerateContent?alt=sse`,
    plain: json(last),
    stream: streamed([sse(first), sse(last)]),
  };
}

export const BEDROCK = 'bedrock-runtime.us-east-1.amazonaws.com';
export const GEMINI = 'generativelanguage.googleapis.com/v1beta';
export const VERTEX = 'us-east5-aiplatform.googleapis.com/v1/projects/acme/locations/us-east5';

export const converse = (model: string, usage: object, stopReason = 'end_turn') => ({
  model,
  finishReason: stopReason,
  target: `${BEDROCK}/model/${encodeURIComponent(model)}/converse`,
  streamTarget: `${BEDROCK}/model/${encodeURIComponent(model)}/converse-stream`,
  plain: json({ output: { message: { role: 'assistant', content: [{ text: 'Hi' }] } }, stopReason, usage }),
  stream: awsStream(awsEvent('messageStop', { stopReason }), awsEvent('metadata', { usage })),
});
