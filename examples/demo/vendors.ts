// Simulated vendors: Stripe is fast but fails some payments, OpenAI is slow, short of tokens and has retired a model,
// GitHub throttles, and AWS just works. A parcel service is no known vendor.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { generate } from 'selfsigned';

interface Reply {
  status: number;
  delayMs: number;
  headers?: OutgoingHttpHeaders;
  /** An array is sent as a stream of events. */
  body: object | object[];
}

const DAY_MS = 86_400_000;

/** Mostly near `typicalMs`, with the long tail of a real service. */
const around = (typicalMs: number): number =>
  Math.round(typicalMs * (0.75 + 0.3 * Math.random() + Math.random() ** 8));

const requestId = (): string => `req_${randomBytes(8).toString('hex')}`;

function fixedWindow(limit: number, windowMs: number) {
  let remaining = 0;
  let resetAt = 0;
  return (cost: number) => {
    if (Date.now() >= resetAt) [remaining, resetAt] = [limit, Date.now() + windowMs];
    const allowed = remaining >= cost;
    remaining = Math.max(0, remaining - cost);
    return { allowed, limit, remaining, resetAt };
  };
}

let payments = 0;

function stripe(path: string): Reply {
  const headers = { 'request-id': requestId() };
  if (path.startsWith('/v1/customers'))
    return { status: 200, delayMs: around(35), headers, body: { object: 'customer' } };
  if (++payments % 3 !== 0)
    return {
      status: 200,
      delayMs: around(120),
      headers,
      body: { object: 'payment_intent', status: 'succeeded' },
    };
  return {
    status: 500,
    delayMs: around(60),
    headers,
    body: { error: { type: 'api_error', message: 'Simulated fault' } },
  };
}

const tokenQuotas = { chat: fixedWindow(200_000, 60_000), embeddings: fixedWindow(1_000_000, 60_000) };

const chunk = (fields: object) => ({
  object: 'chat.completion.chunk',
  model: 'gpt-4o-mini-2024-07-18',
  ...fields,
});
const CHAT = [
  ...['Thank ', 'you ', 'for ', 'your ', 'order.'].map((content) =>
    chunk({ choices: [{ delta: { content } }] }),
  ),
  chunk({ choices: [{ delta: {}, finish_reason: 'stop' }] }),
  chunk({
    choices: [],
    usage: { prompt_tokens: 2450, prompt_tokens_details: { cached_tokens: 1920 }, completion_tokens: 150 },
  }),
];
const EMBEDDINGS = { data: [], model: 'text-embedding-3-small', usage: { prompt_tokens: 300 } };

const RETIRED = { error: { type: 'invalid_request_error', code: 'model_not_found', message: 'Simulated' } };

function openai(path: string, body: string): Reply {
  if (body.includes('gpt-4-32k'))
    return { status: 404, delayMs: around(30), headers: { 'x-request-id': requestId() }, body: RETIRED };
  const isChat = path.startsWith('/v1/chat');
  const { allowed, limit, remaining, resetAt } = isChat
    ? tokenQuotas.chat(2600)
    : tokenQuotas.embeddings(300);
  const processingMs = allowed ? around(isChat ? 320 : 110) : 2;
  return {
    status: allowed ? 200 : 429,
    delayMs: processingMs + around(22),
    headers: {
      'x-request-id': requestId(),
      'openai-processing-ms': processingMs,
      'x-ratelimit-limit-tokens': limit,
      'x-ratelimit-remaining-tokens': remaining,
      'x-ratelimit-reset-tokens': `${Math.max(0, resetAt - Date.now() - processingMs)}ms`,
    },
    body: allowed ? (isChat ? CHAT : EMBEDDINGS) : { error: { message: 'Simulated rate limit' } },
  };
}

const search = fixedWindow(10, 60_000);
const sunset = new Date(Date.now() + 90 * DAY_MS).toUTCString();

function github(): Reply {
  const { allowed, limit, remaining, resetAt } = search(1);
  return {
    status: allowed ? 200 : 403,
    delayMs: around(allowed ? 170 : 30),
    headers: {
      'x-github-request-id': randomBytes(10)
        .toString('hex')
        .toUpperCase()
        .replace(/.{4}\B/g, '$&:'),
      'x-ratelimit-limit': limit,
      'x-ratelimit-remaining': remaining,
      'x-ratelimit-reset': Math.ceil(resetAt / 1000),
      'x-ratelimit-resource': 'code_search',
      deprecation: '@1700000000',
      sunset,
    },
    body: allowed ? {} : { message: 'API rate limit exceeded' },
  };
}

const VENDORS: Record<string, (path: string, body: string) => Reply> = {
  'api.stripe.com': stripe,
  'api.openai.com': openai,
  'api.github.com': github,
  'dynamodb.eu-west-1.amazonaws.com': () => ({ status: 200, delayMs: around(12), body: {} }),
  'api.parcels.example': () => ({ status: 200, delayMs: around(70), body: { days: 2 } }),
};

async function send(response: ServerResponse, { status, delayMs, headers, body }: Reply): Promise<void> {
  await sleep(delayMs);
  const isStream = Array.isArray(body);
  response.writeHead(status, {
    'content-type': isStream ? 'text/event-stream' : 'application/json',
    ...headers,
  });
  for (const event of isStream ? body : []) {
    response.write(`data: ${JSON.stringify(event)}\n\n`);
    await sleep(around(40));
  }
  response.end(isStream ? 'data: [DONE]\n\n' : JSON.stringify(body));
}

/** One HTTPS server on loopback answers for all, with a certificate made for this run. */
export async function startVendors() {
  const hosts = Object.keys(VENDORS);
  const { private: key, cert } = await generate([{ name: 'commonName', value: 'Simulated vendors' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions: [{ name: 'subjectAltName', altNames: hosts.map((value) => ({ type: 2, value })) }],
  });
  const server = createServer({ key, cert }, (request, response) => {
    const vendor = VENDORS[request.headers.host?.split(':')[0] ?? ''];
    text(request)
      .then((body) =>
        send(response, vendor?.(request.url ?? '', body) ?? { status: 421, delayMs: 0, body: {} }),
      )
      .catch(() => response.destroy());
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const { port } = server.address() as AddressInfo;
  return { hosts, port, certificate: cert, hangUp: () => server.closeAllConnections() };
}
