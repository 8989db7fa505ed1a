import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { summaryOf, useApplication } from '../cli/watched-server';
import { startHttpsServer } from '../support/server';

const REPLIES = {
  'slack.com': [200, { ok: false, error: 'channel_not_found' }],
  'api.openai.com': [429, { error: { type: 'insufficient_quota', code: 'insufficient_quota' } }],
  'api.anthropic.com': [404, { type: 'error', error: { type: 'not_found_error' } }],
  'generativelanguage.googleapis.com': [
    400,
    { error: { code: 400, status: 'INVALID_ARGUMENT', details: [{ reason: 'API_KEY_INVALID' }] } },
  ],
};

const APPLICATION = `
  import https from 'node:https';
  const twelve = Array.from({ length: 12 });
  const get = (url, agent) => new Promise((done) => https.get(url, { agent }, (reply) => reply.resume().on('end', done)));
  const inTurn = async (call) => { for (const _ of twelve) await call(); };
  const post = (url, body) => inTurn(async () => {
    const headers = { 'content-type': 'application/json' };
    await (await fetch(url, { method: 'POST', headers, body: JSON.stringify(body) })).text();
  });
  await Promise.all([
    post('https://slack.com/api/chat.postMessage', {}),
    post('https://api.openai.com/v1/chat/completions', { model: 'gpt-4o' }),
    post('https://api.anthropic.com/v1/messages', { model: 'claude-2.1' }),
    post('https://generativelanguage.googleapis.com/v1beta/models/gemini-2.5-flash:generateContent', {}),
  ]);
  await inTurn(() => get('https://api.stripe.com/v1/balance', new https.Agent()));
  const pool = new https.Agent({ keepAlive: true, maxSockets: 1 });
  await Promise.all(twelve.map(() => get('https://api.github.com/meta', pool)));`;

describe('the findings of a run with real faults', function () {
  this.timeout(60_000);
  const application = useApplication();

  it('give each its cause', async () => {
    const vendors = await startHttpsServer(async (request, response) => {
      const [status, body] = REPLIES[request.headers.host!] ?? [200, {}];
      request.resume();
      await sleep(40);
      response.writeHead(status, { 'content-type': 'application/json', 'x-request-id': 'req_abc123' });
      response.end(JSON.stringify(body));
    });
    application.write({ 'app.mjs': APPLICATION });
    const preload = ['--require', require.resolve('../support/to-loopback.cjs')];
    const env = { VENDORS_PORT: vendors.port, TEST_CERTIFICATE: process.env.TEST_CERTIFICATE };
    const running = application.run([...preload, 'app.mjs'], env);
    const { findings } = await summaryOf(running).finally(() => vendors.close());

    const example = (message) => /Example: (.*) at \S+Z(.*)\.$/.exec(message)?.slice(1).join('');
    assert.deepEqual(
      Object.fromEntries(
        findings.map(({ vendor, kind, message }) => [`${vendor} ${kind}`, example(message)]),
      ),
      {
        'slack calls_refused': 'status 200, channel_not_found, request id req_abc123',
        'openai out_of_credit': 'status 429, insufficient_quota, request id req_abc123',
        'anthropic calls_refused': 'status 404, not_found_error, request id req_abc123',
        'gemini auth_failures': 'status 400, API_KEY_INVALID, request id req_abc123',
        'stripe connections_not_reused': undefined,
        'github pool_wait': undefined,
      },
    );
  });
});
