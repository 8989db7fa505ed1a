import type { EventEmitter } from 'node:events';
import http from 'node:http';
import net, { type Socket } from 'node:net';
import { unescape } from 'node:querystring';
import type { ConnectionOptions } from 'node:tls';
import { realTimers } from '../base/real-timers';
import { PACKAGE_NAME, PACKAGE_VERSION } from '../base/version';
import { noteVainWait } from './vain-waits';
import { type Proxy, bareHost, portOf } from './proxy';

export const USER_AGENT = `${PACKAGE_NAME}/${PACKAGE_VERSION}`;
/** Short, because Node cannot end a process while a TCP connect is pending, even on an unreferenced socket. */
export const CONNECT_MS = 2000;

export interface Route {
  /** With `http:`, `https:` or `unix:`. */
  readonly url: string;
  readonly proxy?: Proxy;
  readonly certificates?: { readonly ca?: string; readonly cert?: string; readonly key?: string };
  /** The limit of a whole attempt. */
  readonly timeoutMs: number;
  /** The limit of a TCP connect, from the end of the look-up, which may be slow on a healthy network. */
  readonly connectMs: number;
}

export const timedOut = (what: string, ms: number): { code: string; detail: string } => ({
  code: 'ETIMEDOUT',
  detail: `no ${what} within ${ms / 1000} s`,
});

/** Kept, because a later connector may be made where `require` no longer works, as after a Jest test. */
let loadedTls: typeof import('./tls') | undefined;

let pendingConnects = 0;
/** Whether a connect to any backend keeps the process alive. */
export const isConnecting = (): boolean => pendingConnects > 0;

/** Opens unreferenced connections to a backend, through its proxy if it has one. Node 20 has no agent that does. */
export class Connector {
  readonly #sockets = new Set<Socket>();
  readonly #opening = new Set<Socket>();
  /** Undefined unless the backend or its proxy has an `https:` address. */
  readonly tlsModules: typeof import('./tls') | undefined;

  constructor(readonly route: Route) {
    const needsTls = [route, route.proxy].some((hop) => hop && /^https:/i.test(hop.url));
    this.tlsModules = needsTls ? (loadedTls ??= require('#tls')) : undefined;
  }

  /** TLS runs from here to the backend, so a proxy sees neither keys nor data. */
  async open(options?: ConnectionOptions): Promise<Socket> {
    const { proxy, certificates } = this.route;
    const url = new URL(this.route.url);
    const socket = await (proxy ? this.#tunnel(proxy, url) : this.#connect(url));
    return this.#secure(socket, url, { ...certificates, ...options });
  }

  hangUp(all: boolean): void {
    for (const socket of all ? this.#sockets : this.#opening) socket.destroy();
  }

  async #connect(url: URL): Promise<Socket> {
    const host = url.hostname.replace(/^\[|\]$/g, '');
    const address = url.protocol === 'unix:' ? { path: unescape(url.pathname) } : { host, port: portOf(url) };
    const socket = net.connect({ ...address, noDelay: true });
    const limit = (): void => this.#limit(socket, this.route.connectMs, () => socket.connecting);
    if (net.isIP(host)) limit();
    else socket.once('lookup', limit);
    const startedAt = realTimers.now();
    pendingConnects++;
    try {
      await this.#step(socket, socket, 'connect');
      return socket;
    } catch (error) {
      noteVainWait(realTimers.now() - startedAt);
      throw error;
    } finally {
      pendingConnects--;
    }
  }

  async #secure(socket: Socket, url: URL, options?: ConnectionOptions): Promise<Socket> {
    if (url.protocol !== 'https:') return socket;
    const { tls } = this.tlsModules!;
    const host = bareHost(url);
    try {
      const secure = tls.connect({ ...options, socket, host, ...(!net.isIP(host) && { servername: host }) });
      await this.#step(secure, secure, 'secureConnect');
      return secure;
    } catch (error) {
      socket.destroy();
      throw error;
    }
  }

  async #tunnel(proxy: Proxy, target: URL): Promise<Socket> {
    const url = new URL(proxy.url);
    const path = `${target.hostname}:${portOf(target)}`;
    const credentials = Buffer.from(`${unescape(url.username)}:${unescape(url.password)}`).toString('base64');
    const headers = {
      host: path,
      'user-agent': USER_AGENT,
      ...((url.username || url.password) && { 'proxy-authorization': `Basic ${credentials}` }),
    };
    let fault: string;
    try {
      const socket = await this.#secure(await this.#connect(url), url);
      const request = http.request({ method: 'CONNECT', path, headers, createConnection: () => socket });
      const { statusCode = 0 } = await this.#step<http.IncomingMessage>(socket, request.end(), 'connect');
      if (statusCode >= 200 && statusCode < 300) return socket;
      socket.destroy();
      fault = `${statusCode === 407 ? 'wants other credentials' : 'refused the connection'} (HTTP ${statusCode})`;
    } catch (error) {
      fault = `cannot be used (${(error as NodeJS.ErrnoException).code ?? 'network error'})`;
    }
    const detail = `the proxy at ${url.host} ${fault}: check ${proxy.variable} and NO_PROXY`;
    throw Object.assign(new Error(detail), { detail });
  }

  /** Waits for one step in the opening of a socket. */
  #step<Value>(socket: Socket, emitter: EventEmitter, event: string): Promise<Value> {
    this.#sockets.add(socket.unref().once('close', () => this.#sockets.delete(socket)));
    this.#opening.add(socket);
    this.#limit(socket, this.route.timeoutMs, () => this.#opening.has(socket));
    return new Promise<Value>((resolve, reject) => {
      emitter.once(event, resolve).on('error', reject);
      socket.once('close', () => reject(Object.assign(new Error('closed'), { code: 'ECONNRESET' })));
    }).finally(() => this.#opening.delete(socket));
  }

  #limit(socket: Socket, ms: number, isWaiting: () => boolean): void {
    const giveUp = (): unknown =>
      isWaiting() && socket.destroy(Object.assign(new Error('timed out'), timedOut('connection', ms)));
    const timer = realTimers.setTimeout(() => realTimers.setImmediate(giveUp), ms).unref();
    socket.once('close', () => realTimers.clearTimeout(timer));
  }
}
