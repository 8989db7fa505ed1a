// An application under `--import apidepth-otel/register`. It makes one round of calls for each message.
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import type { AddressInfo } from 'node:net';
import { registerInstrumentations } from '@opentelemetry/instrumentation';
import { RuntimeNodeInstrumentation } from '@opentelemetry/instrumentation-runtime-node';
import { reportCircuitState } from 'apidepth-otel';

const SECRET = process.env.PLANTED_SECRET;
const origin = (host: string) => `https://${host}:${process.env.VENDOR_PORT}`;

registerInstrumentations({ instrumentations: [new RuntimeNodeInstrumentation()] });

const BODIES = {
  '/v1/chat/completions': { model: 'gpt-4o-mini', messages: [{ role: 'user', content: SECRET }] },
  '/graphql': { query: 'query Viewer { viewer { login } }', variables: { id: SECRET } },
};

// The test's server answers with the status that a request asks for.
const headersFor = (status: number) => ({ authorization: `Bearer ${SECRET}`, 'x-status': String(status) });

async function call(method: string, host: string, path: string, status = 200, headers = {}) {
  const response = await fetch(`${origin(host)}${path}?api_key=${SECRET}`, {
    method,
    headers: { 'content-type': 'application/json', ...headersFor(status), ...headers },
    body: method === 'POST' ? JSON.stringify(BODIES[path] ?? SECRET) : undefined,
  });
  await response.text();
}

// One socket, so that calls queue for it.
const agent = new https.Agent({ keepAlive: true, maxSockets: 1 });

async function fetchCharge() {
  const url = `${origin('api.stripe.com')}/v1/charges/ch_${SECRET}`;
  const [response] = await once(https.get(url, { agent, headers: headersFor(200) }), 'response');
  await once(response.resume(), 'end');
}

async function callWhileBlocked() {
  const pending = call('POST', 'api.github.com', '/graphql');
  setImmediate(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200));
  await pending;
}

const handler = http.createServer((request, response) =>
  response.writeHead(Number(request.url!.slice(1))).end(),
);
const listening = once(handler.listen(0, '127.0.0.1'), 'listening');

async function receiveWebhook(status: number) {
  await listening;
  const headers = { 'stripe-signature': SECRET! };
  await fetch(`http://127.0.0.1:${(handler.address() as AddressInfo).port}/${status}`, { headers });
}

async function round() {
  for (const status of [200, 400, 500]) await receiveWebhook(status);
  await callWhileBlocked();
  await Promise.all([fetchCharge(), fetchCharge(), fetchCharge()]);
  await call('POST', 'api.openai.com', '/v1/chat/completions', 429, { 'x-stainless-retry-count': '0' });
  await call('POST', 'api.openai.com', '/v1/chat/completions', 200, { 'x-stainless-retry-count': '1' });
  await call('POST', 'api.openai.com', '/v1/chat/completions', 200, { accept: 'text/event-stream' });
  await call('GET', 'api.github.com', `/users/${SECRET}`, 401);
  for (let repeat = 0; repeat < 2; repeat++) {
    await call('POST', 'api.twilio.com', `/2010-04-01/Accounts/AC${SECRET}/Messages.json`, 503);
    await call('POST', 'api.resend.com', '/emails', Number(process.env.RESEND_STATUS));
  }
  reportCircuitState('twilio', 'open');
}

process.on('message', async (message) => {
  if (message === 'round') await round();
  else await call('GET', 'api.stripe.com', '/v1/charges', 500);
  process.send!('done');
});
process.send!('ready');
