import assert from 'node:assert/strict';
import { json, SENDERS, sse, streamed, useReplyingVendor } from '../facts/bodies/replying-vendor';
import { FORMATS } from '../../src/facts/bodies/formats';
import { useHeardCalls } from '../facts/bodies/heard-calls';
import { readPage } from '../support/snippets';
import { exportedText, INSTRUMENTED_SETUPS, useTelemetry } from '../support/telemetry';

const SECRET = 'zqzqzq';
const TUNED = `ft:gpt-4o:${SECRET}:${SECRET}:${SECRET}`;
const nested = {
  model: SECRET,
  operationName: SECRET,
  type: SECRET,
  code: SECRET,
  text: `"model":"${SECRET}"`,
};
const prompt = { messages: [nested], metadata: nested, user: SECRET, model: TUNED };
const error = {
  message: SECRET,
  param: SECRET,
  type: `no ${SECRET}`,
  path: [SECRET],
  extensions: { id: SECRET },
};

const CALLS = [
  ['api.openai.com/v1/chat/completions', prompt, json({ id: SECRET, choices: [nested], model: TUNED })],
  [
    'api.openai.com/v1/chat/completions',
    prompt,
    streamed(sse({ choices: [nested] }, { error }, { error: SECRET })),
  ],
  ['api.openai.com/v1/responses', prompt, json({ error }, 400)],
  [
    'api.openai.com/v1/files',
    prompt,
    json({ error: { code: `sk-${SECRET}123`, details: [{ reason: `${SECRET} is out` }] } }, 401),
  ],
  ['api.x.ai/v1/chat/completions', prompt, json({ error: SECRET, message: SECRET, detail: SECRET }, 400)],
  [
    'api.anthropic.com/v1/messages',
    prompt,
    json({
      stop_reason: `${SECRET}@example.com`,
      stop_sequence: SECRET,
      usage: { input_tokens: 1, output_tokens: 1, service_tier: SECRET, speed: SECRET, iterations: [nested] },
    }),
  ],
  [
    `${SECRET}.openai.azure.com/openai/deployments/${SECRET}/chat/completions`,
    { model: SECRET },
    json({ model: `gpt-4o.ft-${SECRET}` }),
  ],
  [
    `generativelanguage.googleapis.com/v1beta/tunedModels/${SECRET}:generateContent`,
    prompt,
    json({ modelVersion: `tunedModels/${SECRET}` }),
  ],
  [
    `bedrock-runtime.us-east-1.amazonaws.com/model/arn%3Aaws%3Abedrock%3Aus-east-1%3A1%3Aprovisioned-model%2F${SECRET}/converse`,
    prompt,
    json({ output: nested }),
  ],
  [
    'api.github.com/graphql',
    {
      variables: nested,
      query: `# ${SECRET}\nquery($${SECRET}: ID) { ${SECRET}: user(login: "${SECRET}") { id } }`,
    },
    json({ data: nested, errors: [error] }),
  ],
  [
    'slack.com/api/chat.postMessage',
    nested,
    json({ ok: false, error: `${SECRET}@example.com`, needed: SECRET }),
  ],
  [
    'sns.us-east-1.amazonaws.com/',
    `Message=${SECRET}&Action=${SECRET}`,
    { status: 400, body: `<Error><Code>${SECRET}</Code></Error>` },
  ],
  [`${SECRET}.upstash.io/pipeline`, [['get', SECRET]], json([{ error: `ERR ${SECRET}` }, { error: SECRET }])],
  ['api.firecrawl.dev/v2/scrape', { url: SECRET }, json({ success: false, error: SECRET, data: nested })],
  ['us.i.posthog.com/flags', nested, json({ quotaLimited: [SECRET, 'feature_flags'] })],
  [
    `mcp.sentry.dev/mcp/${SECRET}?sessionId=${SECRET}`,
    { jsonrpc: '2.0', method: 'prompts/get', params: { name: SECRET, uri: SECRET, arguments: nested } },
    json({ error: { ...error, code: -32602, data: nested } }),
  ],
] as const;

for (const setup of INSTRUMENTED_SETUPS) {
  describe(`a secret planted in bodies: ${setup}`, () => {
    const telemetry = useTelemetry(setup);
    const vendor = useReplyingVendor();
    const heard = useHeardCalls();

    it('is in no span, no metric and no note for the report', async () => {
      for (const send of [SENDERS.fetch, SENDERS['node:https']]) {
        for (const [target, request, answer] of CALLS)
          await send(
            vendor.next(target, answer),
            typeof request === 'string' ? request : JSON.stringify(request),
          );
      }
      const spans = await telemetry.expectSpans(2 * CALLS.length);
      for (const span of spans) assert.ok(!exportedText(span).includes(SECRET), exportedText(span));
      const metrics = JSON.stringify(await telemetry.points('apidepth.call.duration'));
      assert.ok(!metrics.includes(SECRET), metrics);
      assert.equal(heard.length, spans.length);
      assert.ok(!JSON.stringify(heard).includes(SECRET), JSON.stringify(heard));
      assert.ok(metrics.includes('"gpt-4o"') && metrics.includes('"user"'));
    });
  });
}

describe('docs/privacy.md', () => {
  it('names every field that is read from a body', () => {
    const named = new Set(
      readPage('docs/privacy.md')
        .match(/`[^`]+`/g)!
        .flatMap((code) => code.split(/[^\w-]+/)),
    );
    const keys = Object.values(FORMATS)
      .flat()
      .flatMap(({ request, reply, errorReply }) => Object.keys({ ...request, ...reply, ...errorReply }))
      .flatMap((path) => path.split('.'));
    assert.deepEqual(
      [...new Set(keys)].filter((key) => key !== '[]' && !named.has(key)),
      [],
    );
  });
});
