import { once } from 'node:events';
import http2 from 'node:http2';
import https from 'node:https';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import * as undici from 'undici';
import { certificate } from '../../support/certificate';
import { forEachTest } from '../../support/each-test';
import { listen } from '../../support/server';

export interface Answer {
  status?: number;
  headers?: Record<string, string | number>;
  /** A list is sent piece by piece, and a promise in it is awaited. */
  body?: string | Buffer | (string | Buffer | Promise<unknown>)[];
}

export const sse = (...events: (object | string)[]) =>
  events.map((event) => `data: ${typeof event === 'string' ? event : JSON.stringify(event)}\n\n`).join('');
export const streamed = (body: Answer['body']): Answer => ({
  headers: { 'content-type': 'text/event-stream' },
  body,
});
export const json = (body: unknown, status = 200): Answer => ({
  status,
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(body),
});

/** Events that are named after their `type`, as Anthropic and the Responses API send them. */
export const namedEvents = (...events: { type: string; [field: string]: unknown }[]) =>
  events.map((event) => `event: ${event.type}\n${sse(event)}`);

/** Node 20.6 has no `crc32`, but a gzip file ends with one. */
const withChecksum = (bytes: Buffer) => Buffer.concat([bytes, gzipSync(bytes).subarray(-8, -4).reverse()]);

export function awsMessage(headers: Record<string, string>, payload: object) {
  const head = Buffer.concat(
    Object.entries(headers).map(([name, value]) =>
      Buffer.from([name.length, ...Buffer.from(name), 7, 0, value.length, ...Buffer.from(value)]),
    ),
  );
  const body = Buffer.from(JSON.stringify(payload));
  const lengths = Buffer.alloc(8);
  lengths.writeUInt32BE(16 + head.length + body.length);
  lengths.writeUInt32BE(head.length, 4);
  return withChecksum(Buffer.concat([withChecksum(lengths), head, body]));
}
export const awsEvent = (type: string, payload: object) =>
  awsMessage({ ':message-type': 'event', ':event-type': type }, payload);
export const bedrockChunk = (event: object) =>
  awsEvent('chunk', { bytes: Buffer.from(JSON.stringify(event)).toString('base64') });
export const awsStream = (...body: Buffer[]): Answer => ({
  headers: { 'content-type': 'application/vnd.amazon.eventstream' },
  body,
});

export async function startReplyingVendor() {
  const answers: Answer[] = [];
  const received: Buffer[] = [];
  async function handler(request, response) {
    const { status = 200, headers = {}, body = '' } = answers.shift()!;
    received.push(Buffer.concat(await request.toArray()));
    response.writeHead(status, headers);
    for (const piece of [body].flat()) {
      if (piece instanceof Promise) await piece;
      else if (!response.write(piece)) await once(response, 'drain');
      await nextTurn();
    }
    response.end();
  }
  const server = await listen(http2.createSecureServer({ ...certificate, allowHTTP1: true }, handler));
  return {
    ...server,
    received,
    /** The URL of `host/path`, where the next request gets `answer`. */
    next(target: string, answer: Answer) {
      answers.push(answer);
      return `https://${target.replace('/', `:${server.port}/`)}`;
    },
  };
}

/** Answers under any vendor's name with what the test gives it. */
export const useReplyingVendor = () => forEachTest(startReplyingVendor, (vendor) => vendor.close());

type Send = (url: string, body: string | Buffer, headers?: Record<string, string>) => Promise<unknown>;

export const post: Send = async (url, body, headers) =>
  (await fetch(url, { method: 'POST', body, headers })).arrayBuffer();

export const SENDERS: Record<string, Send> = {
  fetch: post,
  async 'node:https'(url, body, headers) {
    const request = https.request(url, { method: 'POST', headers });
    request.write(body.slice(0, 7));
    const [response] = await once(request.end(body.slice(7)), 'response');
    await response.setEncoding('latin1').toArray();
  },
  async 'undici on HTTP/2'(url, body, headers) {
    const dispatcher = new undici.Agent({ allowH2: true });
    await (await undici.request(url, { method: 'POST', body, headers, dispatcher })).body.arrayBuffer();
    await dispatcher.close();
  },
  async 'node:http2'(url, body, headers) {
    const { origin, pathname } = new URL(url);
    const session = http2.connect(origin);
    await session
      .request({ ':method': 'POST', ':path': pathname, ...headers })
      .end(body)
      .toArray();
    session.close();
  },
};
