import type { Agent, IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { USER_AGENT, startRequest } from './start-request';

const MAX_REPLY_BYTES = 512_000;

export interface CollectorRequest {
  readonly url: URL;
  readonly apiKey: string;
  readonly agent: Agent;
  /** JSON to POST. Without it the request is a GET. */
  readonly body?: string;
}

export interface CollectorReply {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  /** Undefined when it was cut off or is over 512,000 bytes. */
  readonly body: string | undefined;
}

function readReply(response: IncomingMessage, done: (reply: CollectorReply) => void): void {
  const chunks: Buffer[] = [];
  let bytes = 0;
  response.on('data', (chunk: Buffer) => {
    bytes += chunk.length;
    if (bytes > MAX_REPLY_BYTES) response.destroy();
    else chunks.push(chunk);
  });
  response.on('close', () => {
    const whole = response.complete && bytes <= MAX_REPLY_BYTES;
    const body = whole ? Buffer.concat(chunks).toString() : undefined;
    done({ status: response.statusCode ?? 0, headers: response.headers, body });
  });
}

/** Follows no redirect and does not keep the process alive. Rejects only when no status came. */
export function requestCollector({ url, apiKey, agent, body }: CollectorRequest): Promise<CollectorReply> {
  const headers = {
    authorization: `Bearer ${apiKey}`,
    'user-agent': USER_AGENT,
    ...(body !== undefined && { 'content-type': 'application/json' }),
  };
  const options = { method: body === undefined ? 'GET' : 'POST', headers, agent };

  return new Promise((resolve, reject) => {
    const request = startRequest(url, options);
    let answered = false;
    const fail = (error: Error): void => {
      // Once a status has come the collector has had its say: sending again would count the events twice.
      if (!answered) reject(error);
    };
    request.on('response', (response) => {
      answered = true;
      readReply(response, resolve);
    });
    request.on('error', fail);
    request.on('close', () =>
      fail(Object.assign(new Error('the connection was closed'), { code: 'ECONNRESET' })),
    );
    request.end(body);
  });
}
