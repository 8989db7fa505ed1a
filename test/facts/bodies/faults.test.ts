import assert from 'node:assert/strict';
import { SpanStatusCode } from '@opentelemetry/api';
import { useTelemetry } from '../../support/telemetry';
import { type Answer, json, post, sse, streamed, useReplyingVendor } from './replying-vendor';

const GITHUB = 'api.github.com/graphql';
const SLACK = 'slack.com/api/chat.postMessage';
const OPENROUTER = 'openrouter.ai/api/v1/chat/completions';
const errors = (...list: object[]) => json({ data: null, errors: list });

describe('a failure that only the body tells', () => {
  const telemetry = useTelemetry();
  const vendor = useReplyingVendor();

  const cases: [string, Answer, string, string?][] = [
    [GITHUB, errors({ type: 'NOT_FOUND', message: 'No such thing' }), 'client_error', 'NOT_FOUND'],
    [GITHUB, errors({ type: 'RATE_LIMITED' }), 'rate_limited', 'RATE_LIMITED'],
    [GITHUB, errors({ message: 'Parse error' }), 'client_error', '_OTHER'],
    [GITHUB, errors({ extensions: { code: 'user 4711 is zoe' } }), 'client_error', '_OTHER'],
    [GITHUB, errors(), 'success'],
    [
      GITHUB,
      json({ errors: null, data: { errors: [{ type: 'NOT_FOUND' }], text: '"errors":[{}]' } }),
      'success',
    ],
    ['api.github.com/user', errors({ type: 'NOT_FOUND' }), 'success'],
    [
      'acme.myshopify.com/admin/api/2026-01/graphql.json',
      errors({ extensions: { code: 'THROTTLED' } }),
      'rate_limited',
      'THROTTLED',
    ],
    [
      'api.linear.app/graphql',
      errors({ extensions: { code: 'INTERNAL_SERVER_ERROR' } }),
      'server_error',
      'INTERNAL_SERVER_ERROR',
    ],
    [
      'api.linear.app/graphql',
      json({ errors: [{ extensions: { code: 'RATELIMITED' } }] }, 400),
      'rate_limited',
      '400',
    ],
    [SLACK, json({ error: 'channel_not_found', ok: false }), 'client_error', 'channel_not_found'],
    [SLACK, json({ ok: false, error: 'ratelimited' }), 'rate_limited', 'ratelimited'],
    [SLACK, json({ ok: false, error: 'fatal_error' }), 'server_error', 'fatal_error'],
    [SLACK, json({ ok: true, message: { ok: false } }), 'success'],
    [
      'api.anthropic.com/v1/messages',
      streamed(`event: error\n${sse({ type: 'error', error: { type: 'overloaded_error' } })}`),
      'rate_limited',
      'overloaded_error',
    ],
    ['api.anthropic.com/v1/messages', streamed('event: error\ndata: it broke\n\n'), 'server_error', '_OTHER'],
    [
      'api.openai.com/v1/responses',
      streamed(sse({ type: 'error', code: 'rate_limit_exceeded' })),
      'rate_limited',
      'rate_limit_exceeded',
    ],
    [
      'api.openai.com/v1/responses',
      streamed(sse({ type: 'response.failed', response: { error: { code: 'invalid_prompt' } } })),
      'client_error',
      'invalid_prompt',
    ],
    [OPENROUTER, json({ error: { code: 502 } }), 'server_error', '502'],
    [OPENROUTER, json({ choices: [{ error: { code: 502, message: 'Lost' } }] }), 'server_error', '502'],
    [
      OPENROUTER,
      streamed([sse({ model: 'a', choices: [{ delta: {} }] }), sse({ choices: [{ error: { code: 429 } }] })]),
      'rate_limited',
      '429',
    ],
    [OPENROUTER, json({ choices: [{ finish_reason: 'error' }] }), 'server_error', '_OTHER'],
    [OPENROUTER, json({ choices: [{ error: null, message: { error: 'a' } }] }), 'success'],
    [
      'generativelanguage.googleapis.com/v1beta/models/gemini-2.5-pro:streamGenerateContent',
      streamed(sse({ error: { code: 503, status: 'UNAVAILABLE' } })),
      'server_error',
      'UNAVAILABLE',
    ],
    [
      'dynamodb.us-east-1.amazonaws.com/',
      json({ __type: 'com.amazonaws.dynamodb.v20120810#ProvisionedThroughputExceededException' }, 400),
      'rate_limited',
      '400',
    ],
    [
      'dynamodb.us-east-1.amazonaws.com/',
      json({ __type: 'com.amazonaws.dynamodb.v20120810#ResourceNotFoundException' }, 400),
      'client_error',
      '400',
    ],
    [
      'acme.s3.amazonaws.com/key',
      { status: 503, body: ['<?xml version="1.0"?><Error><Co', 'de>SlowDown</Code></Error>'] },
      'rate_limited',
      '503',
    ],
    ['acme.s3.amazonaws.com/key', { body: '<Error><Code>SlowDown</Code></Error>' }, 'success'],
    [
      'storage.googleapis.com/storage/v1/b/acme/o',
      json({ error: { errors: [{ reason: 'rateLimitExceeded' }] } }, 403),
      'rate_limited',
      '403',
    ],
    [
      'maps.googleapis.com/maps/api/geocode/json',
      json({ status: 'REQUEST_DENIED' }),
      'client_error',
      'REQUEST_DENIED',
    ],
    ['maps.googleapis.com/maps/api/geocode/json', json({ status: 'ZERO_RESULTS' }), 'success'],
  ];
  for (const [target, answer, outcome, errorType] of cases) {
    it(`${target}: ${JSON.stringify(answer.body)} is ${outcome}`, async () => {
      await post(vendor.next(target, answer), '{}');
      const span = await telemetry.expectCall({
        'apidepth.outcome': outcome,
        'error.type': errorType,
        'http.response.status_code': answer.status ?? 200,
      });
      assert.equal(span.status.code, errorType ? SpanStatusCode.ERROR : SpanStatusCode.UNSET);
    });
  }
});

describe('the code of an error reply', () => {
  const telemetry = useTelemetry();
  const vendor = useReplyingVendor();

  const CHAT = 'api.openai.com/v1/chat/completions';
  const GEMINI = 'generativelanguage.googleapis.com/v1beta/models/gemini-2.5-pro';
  const openAi = (type: string, code: unknown, status: number) => json({ error: { type, code } }, status);
  const badKey = {
    error: {
      code: 400,
      status: 'INVALID_ARGUMENT',
      details: [{ '@type': 'x' }, { reason: 'API_KEY_INVALID' }],
    },
  };
  const cases: [string, Answer, string | undefined, string?][] = [
    [CHAT, openAi('invalid_request_error', 'context_length_exceeded', 400), 'context_length_exceeded'],
    [CHAT, openAi('invalid_request_error', null, 400), 'invalid_request_error'],
    [CHAT, openAi('server_error', 'server_is_overloaded', 503), 'server_is_overloaded', 'server_error'],
    [CHAT, openAi('not a code', 'user-4711', 400), undefined],
    [
      'api.openai.com/v1/files',
      openAi('a_class', 'insufficient_quota', 429),
      'insufficient_quota',
      'rate_limited',
    ],
    [
      'api.anthropic.com/v1/messages',
      json({ type: 'error', error: { type: 'overloaded_error' } }, 529),
      'overloaded_error',
      'rate_limited',
    ],
    [`${GEMINI}:generateContent`, json(badKey, 400), 'API_KEY_INVALID'],
    [`${GEMINI}:streamGenerateContent`, json([badKey], 400), 'API_KEY_INVALID'],
    [`${GEMINI}:countTokens`, json({ error: { code: 404, status: 'NOT_FOUND' } }, 404), 'NOT_FOUND'],
    [OPENROUTER, json({ error: { code: 402 } }, 402), undefined],
    [
      'api.mistral.ai/v1/chat/completions',
      json({ type: 'invalid_model', code: '1500' }, 400),
      'invalid_model',
    ],
    ['api.x.ai/v1/chat/completions', json({ code: 'Not allowed', error: 'words' }, 403), undefined],
    [
      'api.elevenlabs.io/v1/text-to-speech/a1',
      json({ detail: { status: 'quota_exceeded' } }, 401),
      'quota_exceeded',
    ],
    [
      'acme.s3.amazonaws.com/key',
      { status: 404, body: '<Error><Code>NoSuchKey</Code></Error>' },
      'NoSuchKey',
    ],
    [
      'bedrock-runtime.us-east-1.amazonaws.com/model/a/converse',
      { status: 400, headers: { 'x-amzn-errortype': 'ValidationException:http://internal.example/' } },
      'ValidationException',
    ],
    ['sheets.googleapis.com/v4/spreadsheets', json(badKey, 400), 'API_KEY_INVALID'],
  ];
  for (const [target, answer, code, outcome = 'client_error'] of cases) {
    it(`${target}: ${JSON.stringify(answer.body)} is ${code}`, async () => {
      await post(vendor.next(target, answer), '{}');
      await telemetry.expectCall({
        'apidepth.error_code': code,
        'error.type': String(answer.status),
        'apidepth.outcome': outcome,
        'apidepth.cost_usd': undefined,
      });
    });
  }

  it('is not repeated where error.type has it', async () => {
    await post(vendor.next(SLACK, json({ ok: false, error: 'not_in_channel' })), '{}');
    await telemetry.expectCall({ 'error.type': 'not_in_channel', 'apidepth.error_code': undefined });
  });
});
