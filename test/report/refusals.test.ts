import assert from 'node:assert/strict';
import { calls, failure, madeBy, modelCalls, summarize } from './calls';
import { finding } from './finding';

const WHEN = 'at 2030-01-01T00:00:00Z';
const post = (template, more = {}) => ({ method: 'POST', template, ...more });
const behind200 = (errorType) => ({ outcome: 'client_error', status: 200, errorType }) as const;
const kindsOf = (list) => summarize(list).findings.map(({ kind }) => kind);

describe('findings about refusals', () => {
  const checkTheKey = 'Check that it is set, has not expired, and is allowed to do this.';
  finding('auth_failures', {
    appears: {
      'on 401s, with the line': [
        [...calls(5, () => failure(401)), madeBy({ source: 'src/pay.js:41' })],
        'The key was refused on 5 of 5 calls (100%), such as GET /v1/charges/:id (src/pay.js:41). ' +
          `${checkTheKey} Example: status 401 ${WHEN}.`,
      ],
      'on a refusal behind a 200': [
        calls(3, () => behind200('invalid_auth')),
        'The key was refused on 3 of 3 calls (100%), such as GET /v1/charges/:id. ' +
          `${checkTheKey} Example: status 200, invalid_auth ${WHEN}.`,
      ],
    },
    absent: {
      'when each token is refreshed after a 401': calls(20, (i) => i % 2 === 0 && failure(401)),
      'on an expected status': calls(20, () => ({ ...failure(401), failed: false })),
      'on throttling by 403': calls(20, () => ({ outcome: 'rate_limited', status: 403 })),
      'on 404s': calls(20, () => failure(404)),
    },
  });

  finding('out_of_credit', {
    appears: {
      'on the first refusal': [
        modelCalls(4, (i) => i === 0 && { ...failure(429, 'insufficient_quota'), requestId: 'req_1' }),
        'The account is out of credit, so the vendor refused 1 of 4 calls (25%). A retry will not help: add credit, ' +
          `or raise the spending limit. Example: status 429, insufficient_quota ${WHEN}, request id req_1.`,
      ],
    },
    absent: {
      'on a declined card': calls(5, () => failure(402, 'insufficient_funds')),
      'on throttling': modelCalls(5, () => failure(429, 'rate_limit_exceeded')),
    },
  });

  const tell = 'The vendor refuses what you send, so check the';
  finding('calls_refused', {
    appears: {
      'on a retired model, beside one that works': [
        [
          ...modelCalls(50),
          ...modelCalls(3, () => ({ ...failure(404, 'model_not_found'), requestModel: 'old' })),
        ],
        'No call to POST /v1/chat/completions old has succeeded: 3 client errors (404 model_not_found). ' +
          `${tell} model's name and the request. Example: status 404, model_not_found ${WHEN}.`,
      ],
      'on a message to a channel that is not there': [
        calls(12, () => post('/api/chat.postMessage', behind200('channel_not_found'))),
        'No call to POST /api/chat.postMessage has succeeded: 12 client errors (channel_not_found). ' +
          `${tell} request. Example: status 200, channel_not_found ${WHEN}.`,
      ],
      'on one endpoint that the key may not use': [
        [...calls(50), ...calls(3, () => post('/v1/refunds', failure(403)))],
        `No call to POST /v1/refunds has succeeded: 3 client errors (403). ${tell} request. Example: status 403 ${WHEN}.`,
      ],
    },
    absent: {
      'when one call succeeds': modelCalls(12, (i) => i > 0 && failure(400)),
      'on two refusals': modelCalls(2, () => failure(400)),
      'on an expected status': modelCalls(12, () => ({ ...failure(400), failed: false })),
      'on a GET of what is not there': calls(12, () => failure(404)),
      'on a DELETE of what is gone': calls(12, () => ({ ...failure(410), method: 'DELETE' })),
      'on a HEAD': calls(12, () => ({ ...failure(400), method: 'HEAD' })),
      'on a look-up by POST': calls(12, () => post('/api/users.lookupByEmail', behind200('users_not_found'))),
      "on a look-up by AWS's action": calls(12, () =>
        post('/', { service: 'SSM', operation: 'GetParameter', ...failure(400, 'ParameterNotFound') }),
      ),
      "on AWS's 400 without a code": calls(12, () => post('/', { service: 'DynamoDB', ...failure(400) })),
      'on a GraphQL query for what is not there': calls(12, () =>
        post('/graphql', { graphql: { type: 'query' }, ...behind200('NOT_FOUND') }),
      ),
      'on making what exists': calls(12, () => post('/v1/buckets', failure(409))),
      'on declined cards': calls(12, () => post('/v1/payment_intents', failure(402))),
      "on Supabase's single() without a row": calls(12, () => ({ vendor: 'supabase', ...failure(406) })),
    },
  });

  for (const [cause, list, kind] of [
    ["Gemini's 400 for a key", modelCalls(5, () => failure(400, 'API_KEY_INVALID')), 'auth_failures'],
    ["OpenAI's 429 for credit", modelCalls(5, () => failure(429, 'insufficient_quota')), 'out_of_credit'],
    ["OpenRouter's 402", modelCalls(5, () => failure(402)), 'out_of_credit'],
    ['a path that is gone', calls(5, () => ({ ...failure(404), template: '/v1/engines' })), 'calls_refused'],
    ['a read with a wrong parameter', calls(5, () => failure(400)), 'calls_refused'],
  ] as const) {
    it(`give ${cause} one finding`, () => assert.deepEqual(kindsOf(list), [kind]));
  }
});
