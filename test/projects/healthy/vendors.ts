// Vendors on a good day: each answers as its SDK expects, with the headers that the real one sends.
import { createHash } from 'node:crypto';
import http2 from 'node:http2';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { certificate } from '../../support/certificate';
import { listen } from '../../support/server';

const PAGES = 12;
const MESSAGES = 12;

interface Asked {
  url: URL;
  headers: any;
  body: string;
  /** How many requests there have been with this path and AWS action, this one included. */
  count: number;
}
/** Without `json` or `events`, the request is held for ever. */
type Answer = { status?: number; headers?: object; json?: unknown; events?: string[]; delayMs?: number };

const event = (data, name?) => `${name ? `event: ${name}\n` : ''}data: ${JSON.stringify(data)}\n\n`;

function stripe({ url, count }: Asked): Answer {
  const headers = { 'request-id': `req_${count}` };
  if (url.pathname.startsWith('/v1/coupons/'))
    return {
      status: 404,
      headers,
      json: { error: { type: 'invalid_request_error', code: 'resource_missing' } },
    };
  const item = { id: `ch_3Nabcdefghijklmn${count}` };
  return {
    headers,
    json: url.pathname === '/v1/charges' ? { object: 'list', data: [item], has_more: count < PAGES } : item,
  };
}

function openai({ url, body }: Asked): Answer {
  const headers = {
    'x-ratelimit-limit-requests': 500,
    'x-ratelimit-remaining-requests': 499,
    'x-ratelimit-reset-requests': '120ms',
    'openai-processing-ms': 15,
  };
  const { model, stream } = JSON.parse(body);
  if (url.pathname === '/v1/embeddings')
    return {
      headers,
      json: { model, data: [{ embedding: 'AAAAAA==' }], usage: { prompt_tokens: 3, total_tokens: 3 } },
    };
  const usage = { prompt_tokens: 1200, completion_tokens: 300, total_tokens: 1500 };
  const reply = { id: 'chatcmpl-1', created: 1, model };
  const message = { role: 'assistant', content: 'Hi' };
  if (!stream)
    return { headers, json: { ...reply, choices: [{ index: 0, message, finish_reason: 'stop' }], usage } };
  const chunks = [
    { choices: [{ index: 0, delta: message }] },
    { choices: [{ index: 0, delta: {}, finish_reason: 'stop' }] },
    { choices: [], usage },
  ];
  return { headers, events: [...chunks.map((chunk) => event({ ...reply, ...chunk })), 'data: [DONE]\n\n'] };
}

function anthropic({ body }: Asked): Answer {
  const { model, stream, messages } = JSON.parse(body);
  const usage = { input_tokens: 10 * messages.length, output_tokens: 20 };
  const message = { id: 'msg_1', type: 'message', role: 'assistant', model, usage };
  const block = { type: 'text', text: 'Hi' };
  if (!stream) return { json: { ...message, content: [block], stop_reason: 'end_turn' } };
  const events = [
    { type: 'message_start', message: { ...message, content: [] } },
    { type: 'content_block_start', index: 0, content_block: block },
    { type: 'content_block_stop', index: 0 },
    { type: 'message_delta', delta: { stop_reason: 'end_turn' }, usage },
    { type: 'message_stop' },
  ];
  return { events: events.map((each) => event(each, each.type)) };
}

function github({ url, count }: Asked): Answer {
  const [resource, limit, seconds] = url.pathname.startsWith('/search/')
    ? ['search', 30, 60]
    : ['core', 5000, 3600];
  const hasNext = url.pathname.endsWith('/issues') && count < PAGES;
  const headers = {
    'x-ratelimit-resource': resource,
    'x-ratelimit-limit': limit,
    'x-ratelimit-remaining': limit - count,
    'x-ratelimit-reset': Math.floor(Date.now() / 1000) + seconds,
    ...(hasNext && { link: `<https://api.github.com${url.pathname}?page=${count + 1}>; rel="next"` }),
  };
  return { headers, json: url.pathname.endsWith('/issues') ? [{ number: count }] : { items: [] } };
}

function slack({ url, count }: Asked): Answer {
  if (url.pathname === '/api/users.lookupByEmail') return { json: { ok: false, error: 'users_not_found' } };
  const more = url.pathname === '/api/users.list' && count < PAGES;
  return {
    json: {
      ok: true,
      members: [{ id: `U${count}` }],
      response_metadata: { next_cursor: more ? `page${count}` : '' },
    },
  };
}

function discord({ url, count }: Asked): Answer {
  const [limit, seconds] = url.pathname.endsWith('/messages')
    ? [5, 5]
    : url.pathname.endsWith('/commands')
      ? [2, 60]
      : [1, 0.25];
  const headers = {
    'x-ratelimit-bucket': `bucket${limit}`,
    'x-ratelimit-limit': limit,
    'x-ratelimit-remaining': limit - count,
    'x-ratelimit-reset-after': seconds,
  };
  return { headers, json: { id: '1100000000000000003' } };
}

function sqs({ headers, count }: Asked): Answer {
  if (headers['x-amz-target'] !== 'AmazonSQS.ReceiveMessage') return { json: {} };
  const message = { MessageId: `${count}`, ReceiptHandle: `${count}`, Body: 'job' };
  const MD5OfBody = createHash('md5').update(message.Body).digest('hex');
  return count > MESSAGES ? {} : { json: { Messages: [{ ...message, MD5OfBody }] } };
}

function telegram({ url, count }: Asked): Answer {
  const message = { message_id: count, date: 1, chat: { id: 1, type: 'private' }, text: 'Hi' };
  if (!url.pathname.endsWith('/getUpdates'))
    return { json: { ok: true, result: { id: 1, username: 'test_bot' } } };
  return count > MESSAGES ? {} : { json: { ok: true, result: [{ update_id: count, message }] } };
}

const VENDORS: Record<string, (asked: Asked) => Answer> = {
  'api.stripe.com': stripe,
  'api.openai.com': openai,
  'api.anthropic.com': anthropic,
  'api.github.com': github,
  'slack.com': slack,
  'discord.com': discord,
  'abcdefghijklmnopqrst.supabase.co': ({ url }) => ({
    json: [],
    delayMs: url.pathname.includes('slow') ? 400 : 20,
  }),
  'sqs.us-east-1.amazonaws.com': sqs,
  'bedrock-runtime.us-east-1.amazonaws.com': () => ({
    json: { stopReason: 'end_turn', usage: { inputTokens: 12, outputTokens: 5, totalTokens: 17 } },
  }),
  'api.telegram.org': telegram,
};

export async function startVendors() {
  const counts = new Map<string, number>();
  async function answer(request, response) {
    const url = new URL(request.url, `https://${request.headers[':authority'] ?? request.headers.host}`);
    const key = `${url.pathname} ${request.headers['x-amz-target']}`;
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    const asked = { url, headers: request.headers, body: await text(request), count };
    const { status = 200, headers, json, events, delayMs = 20 } = VENDORS[url.hostname]!(asked);
    if (json === undefined && !events) return;
    await sleep(delayMs);
    response.writeHead(status, {
      'content-type': events ? 'text/event-stream' : 'application/json',
      ...headers,
    });
    for (const each of events ?? []) {
      response.write(each);
      await sleep(5);
    }
    response.end(events ? '' : JSON.stringify(json));
  }
  const running = await listen(http2.createSecureServer({ ...certificate, allowHTTP1: true }, answer));
  return { ...running, requests: () => [...counts.values()].reduce((sum, count) => sum + count, 0) };
}
