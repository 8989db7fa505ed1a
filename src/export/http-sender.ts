import http from 'node:http';
import https from 'node:https';
import type { Duplex } from 'node:stream';
import { type Attempt, SocketSender } from './sender';

const IDLE_SOCKET_MS = 60_000;
/** So much fits into a socket's buffer at once. Over TLS, Node says so only a turn of the loop later. */
const WRITTEN_AT_ONCE_BYTES = 32 * 1024;

/** Sends over kept-alive connections, and follows no redirect. */
export class HttpSender extends SocketSender {
  readonly #url = new URL(this.destination.url);
  readonly #client = this.#url.protocol === 'https:' ? https : http;
  readonly #agent = Object.assign(new this.#client.Agent({ keepAlive: true, timeout: IDLE_SOCKET_MS }), {
    createConnection: (_options: unknown, done: (error: Error | null, socket?: Duplex) => void): void =>
      void this.connector.open().then((socket) => done(null, socket), done),
  });

  protected exchange(attempt: Attempt, body: Uint8Array | undefined): void {
    const headers = {
      ...this.destination.headers,
      ...(this.destination.gzip && { 'content-encoding': 'gzip' }),
    };
    const method = body ? 'POST' : 'GET';
    const request = this.#client.request(this.#url, { method, headers, agent: this.#agent });
    attempt.cancel = () => void request.destroy();
    request.on('socket', (socket) => {
      socket.unref();
      attempt.hasLeft = () => (body?.length ?? 0) <= WRITTEN_AT_ONCE_BYTES || request.writableFinished;
    });
    request.on('response', (response) => {
      attempt.head = { status: response.statusCode ?? 0, headers: response.headers };
      response.on('data', attempt.receive).on('error', attempt.end);
      response.on('close', () => attempt.end(response.complete ? undefined : {}));
    });
    request.on('error', attempt.end).on('close', () => attempt.head ?? attempt.end());
    request.end(body);
  }
}
