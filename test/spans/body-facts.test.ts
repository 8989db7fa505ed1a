import assert from 'node:assert/strict';
import { once } from 'node:events';
import https from 'node:https';
import { text } from 'node:stream/consumers';
import { forEachTest } from '../support/each-test';
import { startHttpsServer } from '../support/server';
import { INSTRUMENTED_SETUPS, useTelemetry } from '../support/telemetry';

const CLIENTS = {
  'node:https': async (url, { body, ...init }) =>
    text((await once(https.request(url, init).end(body), 'response'))[0]),
  fetch: async (url, init) => (await fetch(url, init)).text(),
};

const REPLY = {
  model: 'gpt-4o-2024-08-06',
  choices: [{ finish_reason: 'stop' }],
  usage: { prompt_tokens: 11, completion_tokens: 7, prompt_tokens_details: { cached_tokens: 4 } },
};

describe('the facts of a body, on a span', () => {
  const vendor = forEachTest(
    () =>
      startHttpsServer(async (request, response) => {
        await text(request);
        response.setHeader('x-request-id', 'req_4711');
        response.setHeader('content-type', 'application/json').end(JSON.stringify(REPLY));
      }),
    (server) => server.close(),
  );

  for (const setup of INSTRUMENTED_SETUPS) {
    describe(setup, () => {
      const telemetry = useTelemetry(setup);

      for (const [name, post] of Object.entries(CLIENTS)) {
        const chatUnder = (attributes) =>
          telemetry.tracer.startActiveSpan('parent', { attributes }, () =>
            post(`https://api.openai.com:${vendor.port}/v1/chat/completions`, {
              method: 'POST',
              headers: { 'content-type': 'application/json' },
              body: '{"model":"gpt-4o"}',
            }),
          );

        it(`has the model and the tokens of a call through ${name}`, async () => {
          await chatUnder({});
          await telemetry.expectCall({
            'gen_ai.request.model': 'gpt-4o',
            'gen_ai.response.model': 'gpt-4o-2024-08-06',
            'gen_ai.usage.input_tokens': 11,
            'gen_ai.usage.output_tokens': 7,
            'gen_ai.usage.cache_read.input_tokens': 4,
            'gen_ai.provider.name': 'openai',
            'gen_ai.operation.name': 'chat',
            'gen_ai.response.finish_reasons': ['stop'],
            'gen_ai.response.time_to_first_chunk': undefined,
            'apidepth.cost_usd': 0.0000925,
          });
        });

        it(`leaves the tokens of ${name} to an AI framework's span, but counts them`, async () => {
          await chatUnder({ 'gen_ai.operation.name': 'chat' });
          const { attributes } = await telemetry.expectCall({ 'apidepth.cost_usd': 0.0000925 });
          assert.deepEqual(
            Object.keys(attributes).filter((key) => key.startsWith('gen_ai.')),
            ['gen_ai.request.model', 'gen_ai.response.model'],
          );
          assert.deepEqual(
            (await telemetry.points('apidepth.tokens')).map(({ value }) => value).sort((a, b) => b - a),
            [11, 7],
          );
        });
      }
    });
  }

  for (const requestIds of [true, false]) {
    describe(`with requestIds: ${requestIds}`, () => {
      const telemetry = useTelemetry('both', { options: { requestIds } });

      it(`${requestIds ? 'has' : 'lacks'} the vendor's id of the request`, async () => {
        await CLIENTS.fetch(`https://api.openai.com:${vendor.port}/v1/models`, {});
        await telemetry.expectCall({ 'apidepth.request_id': requestIds ? 'req_4711' : undefined });
      });
    });
  }

  describe('that began early, for its trace headers', () => {
    const telemetry = useTelemetry('both', { options: { propagateTo: ['aws-sts'] } });

    it('is named after the operation in the end', async () => {
      const init = {
        method: 'POST',
        headers: { 'content-type': 'application/x-www-form-urlencoded' },
        body: 'Action=GetCallerIdentity&Version=2011-06-15',
      };
      let traceparent;
      vendor.server.on('request', ({ headers }) => ({ traceparent } = headers));
      await CLIENTS.fetch(`https://sts.eu-west-1.amazonaws.com:${vendor.port}/`, init);
      const span = await telemetry.expectCall({ 'apidepth.operation': 'GetCallerIdentity' });
      assert.equal(span.name, 'STS.GetCallerIdentity');
      assert.ok(traceparent.includes(span.spanContext().spanId));
    });
  });
});
