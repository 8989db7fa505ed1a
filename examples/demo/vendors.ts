// Simulated vendors: Stripe is fast but fails some payments, OpenAI is slow and short of tokens, GitHub throttles.
import { once } from 'node:events';
import type { OutgoingHttpHeaders } from 'node:http';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { generate } from 'selfsigned';

interface Reply {
  status: number;
  delayMs: number;
  headers?: OutgoingHttpHeaders;
  body: object;
}

const DAY_MS = 86_400_000;

/** Mostly near `typicalMs`, with the long tail of a real service. */
const around = (typicalMs: number): number =>
  Math.round(typicalMs * (0.75 + 0.3 * Math.random() + Math.random() ** 8));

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
  if (path.startsWith('/v1/customers'))
    return { status: 200, delayMs: around(35), body: { object: 'customer' } };
  if (++payments % 3 !== 0) return { status: 200, delayMs: around(120), body: { object: 'payment_intent' } };
  return {
    status: 500,
    delayMs: around(60),
    body: { error: { type: 'api_error', message: 'Simulated fault' } },
  };
}

const spendTokens = fixedWindow(200_000, 60_000);

function openai(path: string): Reply {
  const isChat = path.startsWith('/v1/chat');
  const { allowed, limit, remaining, resetAt } = spendTokens(isChat ? 2600 : 300);
  const processingMs = allowed ? around(isChat ? 620 : 110) : 2;
  return {
    status: allowed ? 200 : 429,
    delayMs: processingMs + around(22),
    headers: {
      'openai-processing-ms': processingMs,
      'x-ratelimit-limit-tokens': limit,
      'x-ratelimit-remaining-tokens': remaining,
      'x-ratelimit-reset-tokens': `${Math.max(0, resetAt - Date.now() - processingMs)}ms`,
    },
    body: allowed ? { choices: [], data: [] } : { error: { message: 'Simulated rate limit' } },
  };
}

const githubQuotas = { core: fixedWindow(50_000, 3_600_000), code_search: fixedWindow(10, 60_000) };
const sunset = new Date(Date.now() + 90 * DAY_MS).toUTCString();

function github(path: string): Reply {
  const resource = path.startsWith('/search') ? 'code_search' : 'core';
  const { allowed, limit, remaining, resetAt } = githubQuotas[resource](1);
  return {
    status: allowed ? 200 : 403,
    delayMs: around(resource === 'core' ? 65 : allowed ? 170 : 30),
    headers: {
      'x-ratelimit-limit': limit,
      'x-ratelimit-remaining': remaining,
      'x-ratelimit-reset': Math.ceil(resetAt / 1000),
      'x-ratelimit-resource': resource,
      ...(resource === 'code_search' && { deprecation: '@1700000000', sunset }),
    },
    body: allowed ? {} : { message: 'API rate limit exceeded' },
  };
}

const VENDORS: Record<string, (path: string) => Reply> = {
  'api.stripe.com': stripe,
  'api.openai.com': openai,
  'api.github.com': github,
};

/** One HTTPS server on loopback answers for all three, with a certificate made for this run. */
export async function startVendors(): Promise<{ hosts: string[]; port: number; certificate: string }> {
  const hosts = Object.keys(VENDORS);
  const { private: key, cert } = await generate([{ name: 'commonName', value: 'Simulated vendors' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions: [{ name: 'subjectAltName', altNames: hosts.map((value) => ({ type: 2, value })) }],
  });
  const server = createServer({ key, cert }, (request, response) => {
    const reply = VENDORS[request.headers.host?.split(':')[0] ?? '']?.(request.url ?? '');
    const { status, delayMs, headers, body }: Reply = reply ?? { status: 421, delayMs: 0, body: {} };
    request.resume();
    setTimeout(() => {
      response
        .writeHead(status, { 'content-type': 'application/json', ...headers })
        .end(JSON.stringify(body));
    }, delayMs);
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return { hosts, port: (server.address() as AddressInfo).port, certificate: cert };
}
