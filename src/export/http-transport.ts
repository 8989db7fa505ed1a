import http, {
  type Agent,
  type ClientRequest,
  type IncomingMessage,
  type OutgoingHttpHeaders,
} from 'node:http';
import https from 'node:https';
import { gzip } from 'node:zlib';
import { isWebPage, retryAfterMs } from './apidepth/http-reply';
import { realTimers } from '../base/real-timers';
import { UNTRACED, withContext } from '../spans/shared-api';
import { PACKAGE_NAME, PACKAGE_VERSION } from '../base/version';
import type { Failure, Reply, Transport } from './transport';

// Short, because Node cannot end a process while a connect or a write is pending, even on an unreferenced socket.
const STALL_TIMEOUT_MS = 2000;
const REPLY_TIMEOUT_MS = 10_000;
const MAX_REPLY_BYTES = 64 * 1024;
const RETRIED_STATUSES = new Set([408, 429, 502, 503, 504]);
const PASSING_FAULTS = /^(?:ECONN|EPIPE|ETIMEDOUT|EAI_AGAIN|ENOTFOUND|ENET|EHOST|EADDRNOTAVAIL|EMFILE)/;
// Proxies and other tracers know an exporter's traffic by the second name.
const USER_AGENT = `${PACKAGE_NAME}/${PACKAGE_VERSION} OTel-OTLP-Exporter-JavaScript`;

export interface HttpTarget {
  readonly url: string;
  readonly timeoutMs?: number;
  readonly gzip?: boolean;
  headers(): Promise<OutgoingHttpHeaders>;
  newAgent?(protocol: string): Agent | Promise<Agent>;
  rejectedIn?(reply: Buffer, contentType: string): number;
}

const fault = (code: string | number): Failure['cause'] => Object.assign(new Error(String(code)), { code });

/** Posts over kept-alive connections, and follows no redirect. */
export class HttpTransport implements Transport {
  readonly timeoutMs: number | undefined;
  readonly #target: HttpTarget;
  readonly #url: URL;
  readonly #open = new Set<ClientRequest>();
  #agent: Agent | undefined;

  constructor(target: HttpTarget) {
    this.#target = target;
    this.#url = new URL(target.url);
    this.timeoutMs = target.timeoutMs;
  }

  async send(body: Uint8Array): Promise<Reply> {
    const { protocol } = this.#url;
    const client = protocol === 'https:' ? https : http;
    const agent =
      this.#agent ?? (await this.#target.newAgent?.(protocol)) ?? new client.Agent({ keepAlive: true });
    this.#agent ??= agent;
    const headers: OutgoingHttpHeaders = { ...(await this.#target.headers()), 'user-agent': USER_AGENT };
    if (this.#target.gzip) {
      headers['content-encoding'] = 'gzip';
      body = await new Promise((resolve, reject) =>
        gzip(body, (error, packed) => (error ? reject(error) : resolve(packed))),
      );
    }
    const options = { method: 'POST', headers, agent: this.#agent };
    const request = withContext(UNTRACED, () => client.request(this.#url, options));
    this.#open.add(request);
    return this.#exchange(request, body).finally(() => this.#open.delete(request));
  }

  hangUp(): void {
    for (const request of this.#open) request.destroy(fault('ETIMEDOUT'));
    this.#agent?.destroy();
  }

  #exchange(request: ClientRequest, body: Uint8Array): Promise<Reply> {
    return new Promise((resolve) => {
      let answered = false;
      // After a blocked event loop, what has arrived meanwhile is read before an immediate runs.
      const giveUp = (): void =>
        void realTimers.setImmediate(() => this.#open.has(request) && request.destroy(fault('ETIMEDOUT')));
      request.on('socket', (socket) => {
        socket
          .unref()
          .setTimeout(this.timeoutMs ?? STALL_TIMEOUT_MS)
          .on('timeout', giveUp);
        request.on('finish', () => answered || socket.setTimeout(this.timeoutMs ?? REPLY_TIMEOUT_MS));
        request.on('close', () => socket.off('timeout', giveUp));
      });
      request.on('error', (cause: NodeJS.ErrnoException) => {
        // Once a status has come the backend has had its say: sending again would count the data twice.
        if (!answered) resolve({ cause, retry: PASSING_FAULTS.test(cause.code ?? '') });
      });
      request.on('response', (response) => {
        answered = true;
        const chunks: Buffer[] = [];
        let bytes = 0;
        response.on('data', (chunk: Buffer) => {
          chunks.push(chunk);
          if ((bytes += chunk.length) > MAX_REPLY_BYTES) response.destroy();
        });
        response.on('close', () => resolve(this.#judge(response, Buffer.concat(chunks))));
      });
      request.end(body);
    });
  }

  #judge({ statusCode = 0, headers }: IncomingMessage, body: Buffer): Reply {
    if (statusCode >= 300) {
      const retry = RETRIED_STATUSES.has(statusCode);
      return { cause: fault(statusCode), retry, retryAfterMs: retryAfterMs(headers['retry-after']) };
    }
    const type = headers['content-type'] ?? '';
    if (isWebPage(type, body.toString())) return { cause: fault('a web page'), retry: false };
    return { rejected: this.#target.rejectedIn?.(body, type) ?? 0 };
  }
}
