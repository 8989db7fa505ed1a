import assert from 'node:assert/strict';
import { Anthropic } from '@anthropic-ai/sdk';
import { OpenAI } from 'openai';
import Stripe from 'stripe';
import twilio from 'twilio';
import { startHttpsServer } from '../support/server';
import { exportedText, INSTRUMENTED_SETUPS, useTelemetry } from '../support/telemetry';
import { until } from '../support/until';

for (const setup of INSTRUMENTED_SETUPS) {
  describe(`vendors' SDKs, ${setup}`, () => {
    const telemetry = useTelemetry(setup);
    let server: Awaited<ReturnType<typeof startHttpsServer>>;
    /** One for each request. With none left, the server stalls. */
    let statuses: number[];
    let received: number;
    beforeEach(async () => {
      statuses = [];
      received = 0;
      server = await startHttpsServer((_request, response) => {
        received++;
        const status = statuses.shift();
        const headers = {
          'content-type': 'application/json',
          'retry-after-ms': '1',
          'anthropic-organization-id': 'org_SECRET',
        };
        if (status)
          response
            .writeHead(status, headers)
            .end(status < 400 ? '{}' : '{"error":{"message":"No id SECRET"}}');
      });
    });
    afterEach(() => server.close());

    const calls = () => telemetry.spans.filter((span) => 'apidepth.outcome' in span.attributes);
    const facts = async (count: number, ...keys: string[]) => {
      await until(() => calls().length >= count, 'the calls');
      return calls().map((span) => keys.map((key) => span.attributes[key]));
    };
    const stripe = (options) =>
      new Stripe('sk_test_SECRET', { port: server.port, maxNetworkRetries: 0, ...options });
    const stainless = {
      OpenAI: (options) =>
        new OpenAI({ apiKey: 'SECRET', baseURL: `https://api.openai.com:${server.port}/v1`, ...options }),
      Anthropic: (options) =>
        new Anthropic({ apiKey: 'SECRET', baseURL: `https://api.anthropic.com:${server.port}`, ...options }),
    };

    for (const [name, client] of Object.entries(stainless)) {
      it(`counts ${name}'s retries, a span for each`, async () => {
        statuses = [429, 500, 200];
        await client({}).models.retrieve('model-SECRET');
        assert.deepEqual(await facts(3, 'apidepth.outcome', 'http.request.resend_count', 'url.template'), [
          ['rate_limited', undefined, '/v1/models/:id'],
          ['server_error', 1, '/v1/models/:id'],
          ['success', 2, '/v1/models/:id'],
        ]);
      });

      it(`takes ${name}'s bare abort for the timeout that it is`, async () => {
        await assert.rejects(client({ timeout: 300, maxRetries: 0 }).models.retrieve('a'), /timed out/);
        assert.deepEqual(await facts(1, 'apidepth.outcome'), [['timeout']]);
      });

      for (const timeout of [900, 60_000]) {
        it(`tells the caller's abort from ${name}'s timeout of ${timeout} ms`, async () => {
          const controller = new AbortController();
          const pending = client({ timeout }).get('/v1/models', { signal: controller.signal });
          void until(() => received, 'the request').then(() => controller.abort());
          await assert.rejects(pending, /aborted/);
          assert.deepEqual(await facts(1, 'apidepth.outcome'), [['cancelled']]);
        });
      }

      it(`takes AbortSignal.timeout, given to ${name}, for a timeout`, async () => {
        await assert.rejects(client({}).get('/v1/models', { signal: AbortSignal.timeout(300) }));
        assert.deepEqual(await facts(1, 'apidepth.outcome'), [['timeout']]);
      });
    }

    if (setup !== 'alone') {
      it("strips the span of Anthropic's SDK, and neither adopts nor counts it", async () => {
        statuses = [404];
        await assert.rejects(stainless.Anthropic({}).models.retrieve('model-SECRET'));
        const [call, wrapper] = await telemetry.expectSpans(2);
        assert.equal(call.parentSpanContext.spanId, wrapper.spanContext().spanId);
        assert.deepEqual(calls(), [call]);
        assert.doesNotMatch(exportedText(wrapper), /SECRET/);
      });
    }

    it("counts Stripe's retry", async () => {
      statuses = [500, 200];
      await stripe({ maxNetworkRetries: 1 }).charges.create({});
      assert.deepEqual(await facts(2, 'http.request.resend_count'), [[undefined], [1]]);
    });

    for (const client of ['createNodeHttpClient', 'createFetchHttpClient']) {
      it(`sees the timeout of Stripe's ${client}`, async () => {
        await assert.rejects(
          stripe({ timeout: 300, httpClient: Stripe[client]() }).charges.list(),
          /timeout/,
        );
        assert.deepEqual(await facts(1, 'apidepth.outcome'), [['timeout']]);
      });
    }

    it("sees the timeout of Twilio's client", async () => {
      const client = twilio(`AC${'0'.repeat(32)}`, 'SECRET', { timeout: 300 });
      client.api.baseUrl = `https://api.twilio.com:${server.port}`;
      await assert.rejects(client.messages.list());
      assert.deepEqual(await facts(1, 'apidepth.vendor', 'apidepth.outcome'), [['twilio', 'timeout']]);
    });
  });
}
