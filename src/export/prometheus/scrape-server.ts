import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { createServer, type IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { realTimers } from '../../base/real-timers';
import { reportFault } from '../../base/contain';
import { warnOnce } from '../../base/warn';
import { Link, LINK_PROTOCOL } from './link';
import { isIncrease, type Reading, summableLevels, Totals } from './totals';

const LISTEN_CHANNEL = 'tracing:net.server.listen:asyncStart';
const MAX_WORKERS = 1024;
/** A worker that is blocked for longer is counted at the next scrape. */
const ROLL_CALL_MS = 1000;

export interface Holder {
  readonly host: string | undefined;
  readonly port: number;
  /** A path that names the service. Only its own processes may add to its metrics. */
  readonly linkPath: string;
  readonly name: string;
  read(): Promise<Reading[]>;
  serialize(readings: Reading[]): string;
}

/** Serves the sum of this process's metrics and those of the workers that have linked to it. */
export class ScrapeServer {
  readonly #holder: Holder;
  readonly #totals: Totals;
  readonly #levels = new Map<string, Reading[]>();
  /** Each link, with the scrapes that wait for its readings. */
  readonly #links = new Map<Link, Set<() => void>>();
  readonly #server = createServer((request, response) => void this.#respond(request, response)).unref();

  constructor(holder: Holder, earlier: readonly Reading[]) {
    this.#holder = holder;
    this.#totals = new Totals(earlier);
    // The server does not keep the process alive, but a scraper's open connection would.
    this.#server.on('connection', (socket) => socket.unref());
    this.#server.on('upgrade', (request, socket, head) => {
      if (request.headers.upgrade === LINK_PROTOCOL) this.#link(request, socket as Socket, head);
      else this.#declineUpgrade(request, socket as Socket);
    });
  }

  listen(onError: (error: NodeJS.ErrnoException) => void): void {
    const { host, port } = this.#holder;
    // Exclusive, or the workers of a cluster would take turns at answering, each with its own figures.
    this.#server.on('error', onError).listen({ host, port, exclusive: true });
    if (this.#server.listening) subscribe(LISTEN_CHANNEL, this.#giveUpPort);
    else this.#server.once('listening', () => subscribe(LISTEN_CHANNEL, this.#giveUpPort));
  }

  /** Brings the totals up to date. */
  async gather(): Promise<void> {
    const answers = [...this.#links].map(([link, waiting]) => this.#ask(link, waiting));
    this.#take(this.#holder.name, await this.#holder.read());
    await Promise.all(answers);
    this.share([]);
  }

  /** Leaves a copy of the totals with each worker, for whoever holds the port next. */
  share(latest: readonly Reading[]): void {
    this.#totals.add(latest.filter(isIncrease));
    const clear = [...this.#links.keys()].filter((link) => link.isClear);
    for (const link of clear) void link.send({ kind: 'totals', readings: this.#totals.readings });
  }

  freePort(): void {
    unsubscribe(LISTEN_CHANNEL, this.#giveUpPort);
    this.#server.close();
  }

  dismissWorkers(): void {
    for (const link of this.#links.keys()) link.close();
  }

  /** An SDK of the application's reads the same variables, and binds the port before it registers. */
  readonly #giveUpPort = (message: unknown): void => {
    const { port } = this.#holder;
    if (Number((message as { options?: { port?: unknown } }).options?.port) !== port) return;
    this.freePort();
    warnOnce(
      `The application listens on port ${port}, so the metrics of vendor calls are no longer served there.`,
    );
  };

  #ask(link: Link, waiting: Set<() => void>): Promise<void> {
    if (link.isClear) void link.send({ kind: 'collect' });
    return new Promise((resolve) => {
      const done = (): void => {
        realTimers.clearTimeout(timer);
        waiting.delete(done);
        resolve();
      };
      const timer = realTimers.setTimeout(done, ROLL_CALL_MS);
      waiting.add(done);
    });
  }

  #take(worker: string, readings: Reading[]): void {
    this.#totals.add(readings.filter(isIncrease));
    this.#levels.set(
      worker,
      readings.filter((reading) => !isIncrease(reading)),
    );
  }

  #link({ url, headers }: IncomingMessage, socket: Socket, head: Buffer): void {
    const isLocal = socket.remoteAddress === socket.localAddress || socket.remoteAddress === '127.0.0.1';
    const isOurs = url === this.#holder.linkPath;
    if (!isLocal || !isOurs || this.#links.size >= MAX_WORKERS) return void socket.destroy();
    socket.write(
      `HTTP/1.1 101 Switching Protocols\r\nconnection: upgrade\r\nupgrade: ${LINK_PROTOCOL}\r\n\r\n`,
    );
    const worker = String(headers['x-worker']);
    const waiting = new Set<() => void>();
    const answer = (): void => waiting.forEach((done) => done());
    const link: Link = new Link(
      socket,
      head,
      (message) => {
        if (message.kind === 'readings') this.#take(worker, message.readings);
        answer();
      },
      () => {
        this.#links.delete(link);
        this.#levels.delete(worker);
        answer();
      },
    );
    this.#links.set(link, waiting);
  }

  /** `curl --http2` and Java's client offer HTTP/2, and take an answer in HTTP/1.1. */
  #declineUpgrade(request: IncomingMessage, socket: Socket): void {
    const response = new ServerResponse(request).setHeader('connection', 'close');
    response.assignSocket(socket.on('error', () => {}).resume());
    void this.#respond(
      request,
      response.on('finish', () => socket.destroySoon()),
    );
  }

  async #respond({ url = '' }: IncomingMessage, response: ServerResponse): Promise<void> {
    if (url.split('?')[0] !== '/metrics') return void response.writeHead(404).end();
    try {
      await this.gather();
      const all = new Totals([...this.#totals.readings, ...summableLevels(this.#levels)]);
      const text = this.#holder.serialize(all.readings);
      response.writeHead(200, { 'content-type': 'text/plain; version=0.0.4; charset=utf-8' }).end(text);
    } catch (error) {
      reportFault('Collecting metrics', error);
      response.writeHead(500).end();
    }
  }
}
