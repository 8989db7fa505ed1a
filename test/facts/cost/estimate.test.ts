import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { waitForUpdate } from '@pydantic/genai-prices';
import sinon from 'sinon';
import { FINISHED_CALLS } from '../../../src/base/global-keys';
import { PRICES_DATE, withCost } from '../../../src/facts/cost/estimate';
import { listCost } from '../../../src/facts/cost/list-prices';
import { PROJECT_ROOT, runScript } from '../../support/run-script';
import { useTelemetry } from '../../support/telemetry';
import { until } from '../../support/until';
import { useHeardCalls } from '../bodies/heard-calls';
import { BEDROCK, chat, content, converse, GEMINI, message, response, VERTEX } from '../bodies/reply-shapes';
import { type Answer, json, post, useReplyingVendor } from '../bodies/replying-vendor';

interface Exchange {
  target: string;
  model: string;
  plain: Answer;
}

const OPENAI = 'api.openai.com/v1/chat/completions';
const AZURE = 'acme.openai.azure.com/openai/deployments/acme-prod/chat/completions';
const OPENROUTER = 'openrouter.ai/api/v1/chat/completions';
const GATEWAY = 'llm.example/v1/chat/completions';
const GPT = 'gpt-4o-2024-08-06';
const TUNED = `ft:${GPT}:acme:support:9hXaq1`;
const SONNET = 'claude-sonnet-4-20250514';
const USAGE = { prompt_tokens: 1200, completion_tokens: 300, prompt_tokens_details: { cached_tokens: 1000 } };
const CLAUDE_USAGE = {
  input_tokens: 100,
  cache_read_input_tokens: 10_000,
  cache_creation_input_tokens: 2000,
  output_tokens: 200,
};
const extraVendors = { gateway: { hosts: 'llm.example', kind: 'openai' as const } };

const gpt = (target: string, model: string, usage = {}, more = {}) => ({
  target,
  ...chat(model, { ...USAGE, ...usage }, 'stop', more),
});
const claude = (model: string, usage = {}, target = 'api.anthropic.com/v1/messages') => ({
  target,
  ...message(model, { ...CLAUDE_USAGE, ...usage }),
});
const gemini = (model: string, usage: object) =>
  content(GEMINI, model, { candidatesTokenCount: 1000, ...usage });
const other = (target: string, model: string, reply: object) => ({ target, model, plain: json(reply) });

function useCalls(options: object) {
  const telemetry = useTelemetry('alone', { options: { extraVendors, ...options } });
  const vendor = useReplyingVendor();
  const heard = useHeardCalls();
  async function call({ target, model, plain }: Exchange) {
    await post(vendor.next(target, plain), JSON.stringify({ model }));
    await until(() => heard.length > 0, 'the call');
    return heard.pop()!;
  }
  function check(cases: [name: string, exchange: Exchange, expected: number | 'price' | 'usage'][]) {
    for (const [name, exchange, expected] of cases) {
      it(`of ${name} ${typeof expected === 'number' ? `is $${expected}` : `lacks the ${expected}`}`, async () => {
        const { costUsd, unpriced } = await call(exchange);
        assert.deepEqual(
          [costUsd, unpriced].filter((fact) => fact !== undefined),
          [expected],
        );
      });
    }
  }
  return { telemetry, call, check };
}

describe('the cost', () => {
  describe('at list prices', () => {
    const { telemetry, call, check } = useCalls({});
    const hour = { cache_creation: { ephemeral_1h_input_tokens: 2000 } };
    const audio = [
      { tokenCount: 600, modality: 'AUDIO' },
      { modality: 'TEXT', tokenCount: 400 },
    ];
    const flex = response('gpt-5', { input_tokens: 1000, output_tokens: 100 }, { service_tier: 'flex' });
    check([
      ['a call with cached tokens', gpt(OPENAI, GPT), 0.00475],
      ['cache reads and writes', claude(SONNET), 0.0138],
      ['writes to the cache of an hour', claude(SONNET, hour), 0.0183],
      ['web searches', claude(SONNET, { server_tool_use: { web_search_requests: 2 } }), 0.0338],
      ['the priority tier', gpt(OPENAI, GPT, {}, { service_tier: 'priority' }), 0.008075],
      [
        'a stream that ends in the flex tier',
        { ...flex, target: 'api.openai.com/v1/responses', plain: flex.stream },
        0.001125,
      ],
      ['a short context', gemini('gemini-2.5-pro', { promptTokenCount: 200_000 }), 0.26],
      ['a long context', gemini('gemini-2.5-pro', { promptTokenCount: 300_000 }), 0.765],
      ['audio', gemini('gemini-2.5-flash', { promptTokenCount: 1000, promptTokensDetails: audio }), 0.00322],
      [
        'embeddings',
        other('api.openai.com/v1/embeddings', 'text-embedding-3-small', { usage: { prompt_tokens: 1e6 } }),
        0.02,
      ],
      [
        'an image',
        other('api.openai.com/v1/images/generations', 'gpt-image-1.5', {
          usage: { input_tokens: 100, output_tokens: 1000 },
        }),
        0.0325,
      ],
      [
        'the tokens that Cohere bills',
        other('api.cohere.com/v2/chat', 'command-a-03-2025', {
          usage: {
            tokens: { input_tokens: 900, output_tokens: 110 },
            billed_units: { input_tokens: 400, output_tokens: 100 },
          },
        }),
        0.002,
      ],
      ["the model behind Azure's deployment", { ...gpt(AZURE, GPT), model: 'acme-prod' }, 0.00475],
      [
        'Claude at Vertex',
        claude(SONNET, {}, `${VERTEX}/publishers/anthropic/models/claude-sonnet-4@20250514:rawPredict`),
        0.0138,
      ],
      ...(['global', 'us'] as const).map((region): [string, Exchange, number] => [
        `Claude at Bedrock, ${region}`,
        claude(
          'claude-sonnet-4-5-20250929',
          {},
          `${BEDROCK}/model/${region}.anthropic.claude-sonnet-4-5-20250929-v1:0/invoke`,
        ),
        { global: 0.0138, us: 0.01518 }[region],
      ]),
      ['Nova', converse('us.amazon.nova-pro-v1:0', { inputTokens: 1000, outputTokens: 100 }), 0.00112],

      [
        'what OpenRouter states',
        gpt(OPENROUTER, 'openai/gpt-4o', { cost: 0.5, cost_details: { upstream_inference_cost: 0.4 } }),
        0.5,
      ],
      ['a free call', gpt(OPENROUTER, 'openai/gpt-4o', { cost: 0 }), 0],
      [
        'a key of your own at OpenRouter',
        gpt(OPENROUTER, 'a', { cost: 0.02, is_byok: true, cost_details: { upstream_inference_cost: 0.4 } }),
        0.42,
      ],
      [
        'what xAI states',
        gpt('api.x.ai/v1/chat/completions', 'a', { cost_in_usd_ticks: 37_756_000 }),
        0.0037756,
      ],
      [
        'what Perplexity states',
        gpt('api.perplexity.ai/chat/completions', 'a', { cost: { total_cost: 0.006 } }),
        0.006,
      ],
      [
        "what Vercel's gateway states",
        other('ai-gateway.vercel.sh/v3/ai/language-model', 'a', {
          providerMetadata: { gateway: { cost: '0.0045' } },
        }),
        0.0045,
      ],
      ['a stated cost that is none', gpt(OPENROUTER, 'a', { cost: -1 }), 'price'],

      ['an unknown model', gpt(OPENAI, 'gpt-next'), 'price'],
      ['an unknown model behind a known name', { ...gpt(OPENAI, 'gpt-next'), model: 'gpt-4o' }, 'price'],
      ['a name that starts like a known one', claude('claude-opus-4-10'), 'price'],
      ['a variant of a known model', gemini('gemini-2.5-pro-ultra', { promptTokenCount: 1 }), 'price'],
      [
        "a known model's next version",
        converse('amazon.nova-pro-v2:0', { inputTokens: 1, outputTokens: 1 }),
        'price',
      ],
      ['a fine-tuned model', gpt(OPENAI, TUNED), 'price'],
      ['a fine-tuned model at Azure', gpt(AZURE, `${GPT}.ft-0e208cf33a6a4669`), 'price'],
      [
        'a tuned model at Vertex',
        {
          ...gemini('gemini-2.5-pro', { promptTokenCount: 1 }),
          target: `${VERTEX}/endpoints/4711:generateContent`,
        },
        'price',
      ],
      [
        'provisioned capacity',
        claude(
          SONNET,
          {},
          `${BEDROCK}/model/${encodeURIComponent('arn:aws:bedrock:us-east-1:1:provisioned-model/a')}/invoke`,
        ),
        'price',
      ],
      ['a deployment that is named like a model', other(AZURE, 'gpt-4o', { usage: USAGE }), 'price'],
      ['a host of your own', gpt(GATEWAY, GPT), 'price'],
      ["OpenAI's model at another host", gpt('api.groq.com/openai/v1/chat/completions', GPT), 'price'],
      ["DeepSeek's model at Azure", gpt(AZURE, 'DeepSeek-R1'), 'price'],
      ['a tier without a price', gpt(OPENAI, GPT, {}, { service_tier: 'scale' }), 'price'],
      ['a tier that the model has no price for', gpt(OPENAI, GPT, {}, { service_tier: 'flex' }), 'price'],
      ['a faster service', claude(SONNET, { speed: 'fast', service_tier: 'standard' }), 'price'],
      ['a model that is billed by the second', gpt(OPENAI, 'whisper-1'), 'price'],

      ['a stream without usage', { ...gpt(OPENAI, GPT), plain: chat(GPT, null!).stream }, 'usage'],
      ['a reply without an output count', gpt(OPENAI, GPT, { completion_tokens: null }), 'usage'],
      ['more cached tokens than input', gpt(OPENAI, GPT, { prompt_tokens: 5 }), 'usage'],
      ['a negative count', claude(SONNET, { cache_read_input_tokens: -1 }), 'usage'],
    ]);

    it('is not missed in a call that failed, or is no call to a model', async () => {
      const refused = await call({ target: OPENAI, model: GPT, plain: json({}, 429) });
      const counted = await call(
        other('api.anthropic.com/v1/messages/count_tokens', SONNET, { input_tokens: 9 }),
      );
      const predicted = await call(other(`${VERTEX}/endpoints/4711:predict`, 'a', { predictions: [0.5] }));
      for (const { costUsd, unpriced } of [refused, counted, predicted])
        assert.deepEqual([costUsd, unpriced], [undefined, undefined]);
    });

    it('is counted in the metrics, beside the calls that have none', async () => {
      for (const model of [GPT, GPT, 'gpt-next']) await call(gpt(OPENAI, model));
      const values = async (name: string) =>
        (await telemetry.points(name)).map(({ attributes, value }) => [attributes, value]);
      const labels = (model: string) => ({ 'apidepth.vendor': 'openai', 'gen_ai.request.model': model });
      assert.deepEqual(await values('apidepth.cost'), [[labels(GPT), 0.0095]]);
      assert.deepEqual(await values('apidepth.call.unpriced'), [[labels('gpt-next'), 1]]);
      assert.deepEqual(await values('apidepth.tokens.cached'), [
        [labels(GPT), 2000],
        [labels('gpt-next'), 1000],
      ]);
    });
  });

  describe('at your own prices', () => {
    const price = { input: 1, output: 2 };
    const prices = {
      'gpt-4o': price,
      [SONNET]: { ...price, cacheRead: 0.1, cacheWrite: 5 },
      'Acme/Bot': price,
      'acme-prod': price,
      'ft:gpt-4.1:acme::9hXaq1': price,
      'input-only': { input: 1 },
      'gpt-4o-2024-11-20': { input: 0, output: 0 },
    };
    useCalls({ prices }).check([
      ['the model that was asked for', { ...gpt(OPENAI, 'other'), model: 'gpt-4o' }, 0.0018],
      ['a snapshot of it', gpt(OPENAI, GPT), 0.0018],
      ['a snapshot with a price of its own', { ...gpt(OPENAI, 'gpt-4o-2024-11-20'), model: 'gpt-4o' }, 0],
      ['cache reads and writes', claude(SONNET), 0.0115],
      ['a model of your own, in any case', gpt(GATEWAY, 'acme/bot'), 0.0018],
      ['a deployment', { ...gpt(AZURE, 'other'), model: 'acme-prod' }, 0.0018],
      ['a deployment that only the path names', gpt(AZURE, 'other'), 0.0018],
      ['a fine-tuned model, by its whole name', gpt(OPENAI, 'ft:gpt-4.1:acme::9hXaq1'), 0.0018],
      ['a fine-tuned model, by the name of its base', gpt(OPENAI, TUNED), 'price'],
      ['a longer name', gpt(GATEWAY, 'gpt-4o-mini'), 'price'],
      ['output that has no price', gpt(GATEWAY, 'input-only'), 'price'],
      ['a call whose cost is stated', gpt(OPENROUTER, 'gpt-4o', { cost: 0.5 }), 0.5],
      ['more cached tokens than input', gpt(OPENAI, GPT, { prompt_tokens: 5 }), 'usage'],
    ]);
  });

  describe('with costs: false', () => {
    const { call } = useCalls({ costs: false });

    it('is left out, also where it is stated', async () => {
      for (const exchange of [
        gpt(OPENROUTER, 'a', { cost: 0.5 }),
        gpt(OPENAI, GPT),
        gpt(OPENAI, 'gpt-next'),
      ]) {
        const { costUsd, unpriced, tokens } = await call(exchange);
        assert.deepEqual([costUsd, unpriced, tokens?.input], [undefined, undefined, 1200]);
      }
    });

    it('can be worked out later from the JSON of the call', async () => {
      const spooled = JSON.parse(JSON.stringify(await call(claude(SONNET))));
      assert.equal(withCost(spooled, spooled, { costs: true, prices: {} }).costUsd, 0.0138);
    });
  });
});

describe('the list prices', () => {
  afterEach(() => sinon.restore());

  it('have the date of the version that is bundled', () => {
    const { devDependencies } = JSON.parse(readFileSync(join(PROJECT_ROOT, 'package.json'), 'utf8'));
    // `npm view @pydantic/genai-prices time` gives the date of a new version.
    assert.deepEqual([devDependencies['@pydantic/genai-prices'], PRICES_DATE], ['0.1.13', '2026-10-15']);
  });

  it('print nothing, whatever the model', async () => {
    const warn = sinon.spy(console, 'warn');
    const parts = {
      input_audio_tokens: 1,
      cache_write_1h_tokens: 1,
      output_image_tokens: 1,
      web_searches: 1,
    };
    const tokens = { input: 100, output: 10, cacheRead: 10, cacheWrite: 10, reasoning: 1 };
    const costs = (await waitForUpdate())!.flatMap(({ id: priceList, models }) =>
      models.map(({ id: model }) =>
        listCost({ priceList, model, tier: 'standard', parts }, tokens, Date.now()),
      ),
    );
    assert.ok(costs.filter(Boolean).length > 1000);
    sinon.assert.notCalled(warn);
  });

  /** Calls a path of OpenAI's, then prints the call's cost and whether the prices are loaded. */
  const application = (path: string, before = '') => `
    const http = require('node:http');
    ${before}
    const { ApidepthInstrumentation } = require('apidepth-otel');
    new ApidepthInstrumentation();
    require('node:diagnostics_channel').subscribe(${JSON.stringify(FINISHED_CALLS)}, (call) =>
      console.log(call.costUsd ?? call.unpriced, Object.keys(require.cache).some((file) => file.endsWith('prices.js'))));
    const server = http.createServer((request, reply) => reply.end(${JSON.stringify(gpt(OPENAI, GPT).plain.body)}));
    server.listen(0, '127.0.0.1', () => {
      const options = { host: '127.0.0.1', port: server.address().port, method: 'POST', path: '${path}', headers: { host: 'api.openai.com' } };
      http.request(options, (reply) => reply.resume().on('end', () => server.close())).end('{}');
    });`;

  it('are loaded only by a call to a model, which goes on without them if they are broken', async () => {
    const broken = `const Module = require('node:module'), load = Module._load;
      Module._load = (name, ...rest) => load(name === '#prices' ? './missing' : name, ...rest);`;
    const [idle, priced, unpriced] = await Promise.all([
      runScript(application('/v1/files')),
      runScript(application('/v1/chat/completions')),
      runScript(application('/v1/chat/completions', broken)),
    ]);
    assert.deepEqual(
      [idle.stdout, priced.stdout, unpriced.stdout],
      ['undefined false\n', '0.00475 true\n', 'price false\n'],
    );
    assert.match(unpriced.stderr, /list prices/);
    assert.equal(unpriced.code, 0);
  });
});
