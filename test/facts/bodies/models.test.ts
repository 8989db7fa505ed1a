import assert from 'node:assert/strict';
import { once } from 'node:events';
import https from 'node:https';
import { setTimeout as sleep } from 'node:timers/promises';
import zlib from 'node:zlib';
import Anthropic from '@anthropic-ai/sdk';
import OpenAI from 'openai';
import { publicModel } from '../../../src/facts/bodies/names';
import { assertAttributes, useTelemetry } from '../../support/telemetry';
import {
  type Answer,
  awsMessage,
  bedrockChunk,
  json,
  post,
  SENDERS,
  sse,
  streamed,
  useReplyingVendor,
} from './replying-vendor';

const CHAT = 'api.openai.com/v1/chat/completions';
const GEMINI = 'generativelanguage.googleapis.com/v1beta/models/gemini-2.5-pro';
const ASK = JSON.stringify({ messages: [{ content: '"model": "decoy"', model: 'nested' }], model: 'gpt-4o' });
const COMPLETION = { model: 'gpt-4o-2024-08-06', usage: { prompt_tokens: 12, completion_tokens: 34 } };
const facts = (request, response, input?, output?) => ({
  'gen_ai.request.model': request,
  'gen_ai.response.model': response,
  'gen_ai.usage.input_tokens': input,
  'gen_ai.usage.output_tokens': output,
});
const CHAT_FACTS = facts('gpt-4o', 'gpt-4o-2024-08-06', 12, 34);
const NOTHING = facts(undefined, undefined);
const compressed = (encoding: string, body: Buffer): Answer => ({
  headers: { 'content-encoding': encoding },
  body: [body.subarray(0, 9), body.subarray(9)],
});

describe('models and tokens', () => {
  const extraVendors = { gateway: { hosts: 'llm.example', kind: 'openai' as const }, plain: 'plain.example' };
  const telemetry = useTelemetry('both', { options: { extraVendors } });
  const vendor = useReplyingVendor();

  for (const [name, send] of Object.entries(SENDERS)) {
    it(`are read through ${name}, and the bytes go out as they were`, async () => {
      await send(vendor.next(CHAT, compressed('gzip', zlib.gzipSync(JSON.stringify(COMPLETION)))), ASK);
      await telemetry.expectCall(CHAT_FACTS);
      assert.equal(vendor.received[0].toString(), ASK);
    });
  }

  const codings = { br: zlib.brotliCompressSync, deflate: zlib.deflateSync, zstd: zlib['zstdCompressSync'] };
  for (const [encoding, compress] of Object.entries(codings).filter(([, each]) => each)) {
    it(`follow 1 MB of embeddings in ${encoding}`, async () => {
      const data = [
        { embedding: Array.from({ length: 150_000 }, () => -0.0125), usage: { prompt_tokens: 1 } },
      ];
      const reply = JSON.stringify({ data, model: 'text-embedding-3-small', usage: { prompt_tokens: 8 } });
      await SENDERS['node:https'](
        vendor.next('api.openai.com/v1/embeddings', compressed(encoding, compress(reply))),
        '{"model":"text-embedding-3-small"}',
      );
      await telemetry.expectCall(facts('text-embedding-3-small', 'text-embedding-3-small', 8));
    });
  }

  const completion = Buffer.from(JSON.stringify(COMPLETION));
  const oddCodings = [
    ['deflate without its header', 'deflate', zlib.deflateRawSync(completion)],
    ...(codings.zstd
      ? [
          [
            'zstd in two frames',
            'zstd',
            Buffer.concat(
              [completion.subarray(0, 20), completion.subarray(20)].map((part) => codings.zstd(part)),
            ),
          ] as const,
        ]
      : []),
  ] as const;
  for (const [name, encoding, body] of oddCodings) {
    it(`are read from ${name}`, async () => {
      await SENDERS['node:https'](vendor.next(CHAT, compressed(encoding, body)), ASK);
      await telemetry.expectCall(CHAT_FACTS);
    });
  }

  it('follow 1,000 embeddings', async () => {
    const entry = JSON.stringify({ embedding: Array(1536).fill(-0.012345678) }, null, 6);
    const reply = `{"data":[${Array(1000).fill(entry).join()}],"usage":{"prompt_tokens":8000}}`;
    const answer = compressed('gzip', zlib.gzipSync(reply, { level: 1 }));
    await SENDERS['node:https'](vendor.next('api.openai.com/v1/embeddings', answer), ASK);
    await telemetry.expectCall(facts('gpt-4o', undefined, 8000));
  });

  it('are read from a multipart form', async () => {
    const body = new FormData();
    body.set('file', new Blob(['\r\n'.repeat(9000), 'name="model"\r\n\r\ndecoy\r\n']));
    body.set('model', 'gpt-4o-transcribe');
    const answer = json({ usage: { type: 'tokens', input_tokens: 14, output_tokens: 45 } });
    await (
      await fetch(vendor.next('api.openai.com/v1/audio/transcriptions', answer), { method: 'POST', body })
    ).text();
    await telemetry.expectCall(facts('gpt-4o-transcribe', undefined, 14, 45));
  });

  const gemini = (count) => ({
    usageMetadata: { promptTokenCount: 5, candidatesTokenCount: count },
    modelVersion: 'gemini-2.5-pro-001',
  });
  const GEMINI_FACTS = facts('gemini-2.5-pro', 'gemini-2.5-pro-001', 5, 9);
  const BEDROCK = 'bedrock-runtime.us-east-1.amazonaws.com/model/us.amazon.nova-pro-v1%3A0';
  const BEDROCK_FACTS = facts('us.amazon.nova-pro-v1:0', undefined, 3, 4);
  const usage = { input_tokens: 6, output_tokens: 7 };
  const cases: [string, string, Answer, object, string?][] = [
    [
      'a model after a prompt of 5 MB',
      CHAT,
      json(COMPLETION),
      CHAT_FACTS,
      `{"input":"${'a\\"'.repeat(1.7e6)}","model":"gpt-4o"}`,
    ],
    [
      'a stream cut at every byte',
      CHAT,
      streamed(sse({ usage: null }, COMPLETION, '[DONE]').replaceAll('\n', '\r\n').split('')),
      CHAT_FACTS,
    ],
    [
      'the Responses API',
      'api.openai.com/v1/responses',
      json({ model: 'o3', error: null, usage }),
      { ...facts('gpt-4o', 'o3', 6, 7), 'apidepth.outcome': 'success' },
    ],
    [
      'a stream of the Responses API',
      'api.openai.com/v1/responses',
      streamed(sse({ type: 'response.completed', response: { model: 'o3', usage } })),
      facts('gpt-4o', 'o3', 6, 7),
    ],
    [
      'Anthropic',
      'api.anthropic.com/v1/messages',
      json({ content: [{ input: { model: 'x' } }], model: 'claude-x', usage }),
      facts('gpt-4o', 'claude-x', 6, 7),
    ],
    ['Gemini', `${GEMINI}:generateContent`, json(gemini(9)), GEMINI_FACTS],
    [
      'Gemini as events',
      `${GEMINI}:streamGenerateContent?alt=sse`,
      streamed(sse(gemini(2), gemini(9))),
      GEMINI_FACTS,
    ],
    ['Gemini as a list', `${GEMINI}:streamGenerateContent`, json([gemini(2), gemini(9)]), GEMINI_FACTS],
    [
      'Groq',
      'api.groq.com/openai/v1/chat/completions',
      streamed(sse({ model: COMPLETION.model, x_groq: COMPLETION })),
      CHAT_FACTS,
    ],
    [
      'Cohere',
      'api.cohere.com/v2/chat',
      json({ usage: { billed_units: usage } }),
      facts('gpt-4o', undefined, 6, 7),
    ],
    ['Bedrock', `${BEDROCK}/converse`, json({ usage: { inputTokens: 3, outputTokens: 4 } }), BEDROCK_FACTS],
    [
      'Bedrock by its headers',
      `${BEDROCK}/invoke`,
      { headers: { 'x-amzn-bedrock-input-token-count': 3, 'x-amzn-bedrock-output-token-count': 4 } },
      BEDROCK_FACTS,
    ],
    [
      'a stream of Bedrock',
      `${BEDROCK}/invoke-with-response-stream`,
      {
        body: Array.from(
          Buffer.concat([
            bedrockChunk({ text: 'hi' }),
            bedrockChunk({ 'amazon-bedrock-invocationMetrics': { inputTokenCount: 3, outputTokenCount: 4 } }),
          ]),
          (byte) => Buffer.of(byte),
        ),
      },
      BEDROCK_FACTS,
    ],
    [
      'an exception in a stream of Bedrock',
      `${BEDROCK}/converse-stream`,
      { body: awsMessage({ ':exception-type': 'throttlingException' }, {}) },
      { 'apidepth.outcome': 'rate_limited', 'error.type': 'throttlingException' },
    ],
    [
      "Azure, without the deployment's name",
      'acme.openai.azure.com/openai/v1/chat/completions',
      json(COMPLETION),
      { ...CHAT_FACTS, 'gen_ai.request.model': undefined },
      '{"model":"acme-prod"}',
    ],
    [
      'the request of a call that is refused',
      CHAT,
      json({ error: { model: 'x' } }, 429),
      facts('gpt-4o', undefined),
    ],
    ['a vendor of the kind openai', 'llm.example/v1/chat/completions', json(COMPLETION), CHAT_FACTS],
    ['nothing of a vendor without a kind', 'plain.example/v1/chat/completions', json(COMPLETION), NOTHING],
    ['nothing on another route', 'api.openai.com/v1/assistants', json(COMPLETION), NOTHING],
    [
      'nothing of broken gzip',
      CHAT,
      compressed('gzip', Buffer.from('not gzip at all, is it')),
      facts('gpt-4o', undefined),
    ],
    [
      'no count that is none',
      CHAT,
      json({ usage: { prompt_tokens: '12', completion_tokens: -1 } }),
      facts('gpt-4o', undefined),
    ],
  ];
  for (const [name, target, answer, expected, request = ASK] of cases) {
    it(`read ${name}`, async () => {
      await SENDERS['node:https'](vendor.next(target, answer), request);
      await telemetry.expectCall(expected);
    });
  }

  it('are left out of a reply that inflates without end', async () => {
    const spaces = zlib.gzipSync(Buffer.alloc(2 ** 23, ' '));
    const pieces = [
      zlib.gzipSync('{"usage":{"prompt_tokens":1},'),
      ...Array(128).fill(spaces),
      zlib.gzipSync('"model":"late"}'),
    ];
    await SENDERS['node:https'](vendor.next(CHAT, compressed('gzip', Buffer.concat(pieces))), ASK);
    await telemetry.expectCall({ ...facts('gpt-4o', undefined), 'apidepth.outcome': 'success' });
  });

  it('count in the metrics', async () => {
    for (let call = 0; call < 2; call++) await post(vendor.next(CHAT, json(COMPLETION)), ASK);
    const labels = { 'apidepth.vendor': 'openai', 'gen_ai.request.model': 'gpt-4o' };
    assert.deepEqual(
      (await telemetry.points('apidepth.tokens')).map(({ attributes, value }) => [attributes, value]),
      [
        [{ ...labels, 'gen_ai.token.type': 'input' }, 24],
        [{ ...labels, 'gen_ai.token.type': 'output' }, 68],
      ],
    );
    assertAttributes((await telemetry.points('apidepth.call.duration'))[0], labels);
  });

  it('are bounded', async () => {
    for (let call = 0; call <= 100; call++)
      await post(vendor.next('api.mistral.ai/v1/embeddings', json({})), `{"model":"m${call}"}`);
    const models = (await telemetry.expectSpans(101)).map((span) => span.attributes['gen_ai.request.model']);
    assert.deepEqual(models.slice(-2), ['m99', '_OTHER']);
  });

  it("come from Anthropic's SDK, whose stream starts with a placeholder", async () => {
    const events = [
      {
        type: 'message_start',
        message: { model: 'claude-x', content: [], usage: { input_tokens: 6, output_tokens: 1 } },
      },
      { type: 'message_delta', delta: {}, usage: { output_tokens: 70 } },
      { type: 'message_stop' },
    ];
    const baseURL = vendor.next(
      'api.anthropic.com/',
      streamed(events.map((event) => `event: ${event.type}\n${sse(event)}`)),
    );
    const client = new Anthropic({ apiKey: 'key', baseURL });
    await client.messages.stream({ model: 'claude-x', max_tokens: 9, messages: [] }).finalMessage();
    const isOurs = (span) => 'apidepth.outcome' in span.attributes;
    await telemetry.flush();
    assertAttributes(telemetry.spans.find(isOurs), { 'gen_ai.response.model': 'claude-x' });
    assert.deepEqual(
      (await telemetry.points('apidepth.tokens')).map(({ value }) => value),
      [6, 70],
    );
  });

  describe('in a stream that the reader leaves', () => {
    const never = new Promise(() => {});
    async function readUntil(text: string, body: string) {
      const response = await fetch(vendor.next(CHAT, streamed([body, never])), { method: 'POST', body: ASK });
      for await (const chunk of response.body!) if (Buffer.from(chunk).includes(text)) break;
    }

    it('show a success after [DONE]', async () => {
      await readUntil('[DONE]', sse(COMPLETION, '[DONE]'));
      await telemetry.expectCall({ ...CHAT_FACTS, 'apidepth.outcome': 'success' });
    });

    it('show a cancellation before it, also when the text says [DONE]', async () => {
      await readUntil('text', sse({ text: '\n\ndata: [DONE]\n\n' }));
      await telemetry.expectCall({ 'apidepth.outcome': 'cancelled' });
    });

    it("show the error at which OpenAI's SDK stops", async () => {
      const error = { message: 'Sorry', type: 'server_error', code: null };
      const baseURL = vendor.next('api.openai.com/v1', streamed([sse({ choices: [] }, { error }), never]));
      const stream = await new OpenAI({ apiKey: 'key', baseURL }).chat.completions.create({
        model: 'gpt-4o',
        messages: [],
        stream: true,
      });
      await assert.rejects(async () => {
        for await (const chunk of stream) assert.ok(chunk);
      }, /Sorry/);
      await telemetry.expectCall({
        'apidepth.outcome': 'server_error',
        'error.type': 'server_error',
        'http.response.status_code': 200,
      });
    });
  });

  it('leave a late reader every byte, and the stream paused until then', async () => {
    const body = JSON.stringify({ text: 'é'.repeat(4e6), ...COMPLETION });
    const request = https.request(vendor.next(CHAT, { body }), { method: 'POST' });
    const [response] = await once(request.end(ASK), 'response');
    await sleep(150);
    assert.deepEqual(
      [response.readableFlowing, response.complete, response.listenerCount('data')],
      [null, false, 0],
    );
    assert.ok(response.readableLength < 500_000);
    assert.ok(Buffer.concat(await response.toArray()).equals(Buffer.from(body)));
    await telemetry.expectCall(CHAT_FACTS);
  });
});

describe('readBodies: false', () => {
  const telemetry = useTelemetry('both', { options: { readBodies: false } });
  const vendor = useReplyingVendor();

  it('puts no hook on a call', async () => {
    const request = https.request(vendor.next(CHAT, json({ ...COMPLETION, error: {} })), { method: 'POST' });
    const [response] = await once(request.end(ASK), 'response');
    assert.deepEqual([Object.hasOwn(request, 'write'), Object.hasOwn(response, 'push')], [false, false]);
    await response.toArray();
    await telemetry.expectCall({ ...NOTHING, 'apidepth.outcome': 'success' });
  });
});

describe("a model's public name", () => {
  const kept = `gpt-4o-mini-2024-07-18 claude-sonnet-4-5-20250929 anthropic/claude-3.5-sonnet:beta llama3.1:8b
    meta-llama/Llama-3.3-70B-Instruct-Turbo claude-3-5-sonnet-v2@20241022 @cf/meta/llama-3-8b-instruct
    anthropic/claude-opus-4-20250514 us.anthropic.claude-3-7-sonnet-20250219-v1:0`;
  const names = {
    ...Object.fromEntries(kept.split(/\s+/).map((name) => [name, name])),
    'ft:gpt-4o-mini-2024-07-18:acme:support:9hXaq1': 'gpt-4o-mini-2024-07-18',
    'openai/ft:gpt-4o:acme::9hXaq1': 'gpt-4o',
    'curie:ft-acme-2021-08-23-17-54-10': 'curie',
    'gpt-4o-2024-08-06.ft-0e208cf33a6a4669-acme': 'gpt-4o-2024-08-06',
    'models/gemini-2.5-flash': 'gemini-2.5-flash',
    'projects/acme/locations/us/publishers/google/models/gemini-2.5-pro': 'gemini-2.5-pro',
    'accounts/fireworks/models/deepseek-v3': 'deepseek-v3',
    'arn:aws:bedrock:us-east-1:123456789012:inference-profile/us.amazon.nova-pro-v1:0':
      'us.amazon.nova-pro-v1:0',
    'arn:aws:bedrock:us-east-1:123456789012:custom-model/amazon.titan-text-v1:0:8k/a1b2c3d4e5f6':
      'amazon.titan-text-v1:0:8k',
  };
  const dropped = `tunedModels/acme-bot accounts/acme/models/bot arn:aws:bedrock:us-east-1:123456789012:provisioned-model/x
    acme/Meta-Llama-3.1-8B-Reference-support-1a2b3c4d 0a1b2c3d-1111-2222-3333-444455556666-ft zoe@acme.example/bot
    sk-proj-abc @preset/acme`;
  for (const name of [...Object.keys(names), ...dropped.split(/\s+/), 'two words'])
    it(`of ${name} is ${names[name] ?? 'left out'}`, () => assert.equal(publicModel(name), names[name]));
});
