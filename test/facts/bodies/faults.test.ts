import assert from 'node:assert/strict';
import { SpanStatusCode } from '@opentelemetry/api';
import { useTelemetry } from '../../support/telemetry';
import { type Answer, json, post, sse, streamed, useReplyingVendor } from './replying-vendor';

const GITHUB = 'api.github.com/graphql';
const SLACK = 'slack.com/api/chat.postMessage';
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
    ['openrouter.ai/api/v1/chat/completions', json({ error: { code: 502 } }), 'server_error', '502'],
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
