import http from 'node:http';
import type { Duplex } from 'node:stream';
import type { Connector } from './connector';
import { type Attempt, SocketSender } from './sender';

const IDLE_SOCKET_MS = 60_000;
/** So much fits into a socket's buffer at once. Over TLS, Node says so only a turn of the loop later. */
const WRITTEN_AT_ONCE_BYTES = 32 * 1024;

type OnSocket = (error: Error | null, socket?: Duplex) => void;
type Options = http.ClientRequestArgs & { opened?: Duplex };

/**
 * The connector is asked one step before `createConnection`. nock and MSW call that method themselves for a request
 * that they let through, and crash the application unless it returns a socket at once.
 */
function agentThrough(connector: Connector, Agent: typeof http.Agent): http.Agent {
  const agent = new Agent({ ...connector.route.certificates, keepAlive: true, timeout: IDLE_SOCKET_MS });
  const usual = Agent.prototype as unknown as {
    createSocket(request: unknown, options: Options, done: OnSocket): void;
    createConnection(options: Options): Duplex;
  };
  return Object.assign(agent, {
    createSocket: (request: unknown, options: Options, done: OnSocket): void =>
      void connector
        .open()
        .then((opened) => usual.createSocket.call(agent, request, { ...options, opened }, done), done),
    createConnection: (options: Options): Duplex =>
      options.opened ?? usual.createConnection.call(agent, options),
  });
}

/** Sends over kept-alive connections, and follows no redirect. */
export class HttpSender extends SocketSender {
  readonly #url = new URL(this.destination.url);
  readonly #client = this.#url.protocol === 'https:' ? this.connector.tlsModules!.https : http;
  readonly #agent = agentThrough(this.connector, this.#client.Agent);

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
