import type { Agent } from 'node:http';
import { isIP } from 'node:net';
import { unescape } from 'node:querystring';
import type { Duplex } from 'node:stream';
import tls from 'node:tls';
import { type Proxy, bareHost, proxyFor } from './proxy';
import { USER_AGENT, startRequest, transportFor } from './start-request';

const IDLE_SOCKET_MS = 60_000;

/** The proxy, not the collector, is at fault. The message is a whole sentence, without the credentials. */
export class ProxyError extends Error {
  constructor({ url, variable }: Proxy, fault: string) {
    super(
      `Apidepth was not reached, because the proxy at ${url.host} ${fault}: check ${variable} and NO_PROXY.`,
    );
  }
}

/** Connects to the collector, through a proxy if the environment names one. Node 20 has no agent that does. */
export function collectorAgent(url: URL, { keepAlive }: { keepAlive: boolean }): Agent {
  const agent = new (transportFor(url).Agent)({ keepAlive, timeout: IDLE_SOCKET_MS });
  const proxy = proxyFor(url);
  if (proxy === undefined) return agent;
  return Object.assign(agent, {
    createConnection(_options: unknown, done: (error: Error | null, socket?: Duplex) => void): void {
      secureTunnel(proxy, url).then((socket) => done(null, socket), done);
    },
  });
}

/** TLS runs from here to the collector, so the proxy sees neither the key nor the events. */
async function secureTunnel(proxy: Proxy, target: URL): Promise<Duplex> {
  const socket = await openTunnel(proxy, `${target.hostname}:${target.port || 443}`);
  const host = bareHost(target);
  return tls.connect({ socket, host, ...(isIP(host) === 0 && { servername: host }) });
}

function openTunnel(proxy: Proxy, authority: string): Promise<Duplex> {
  const { origin, username, password } = proxy.url;
  const credentials = Buffer.from(`${unescape(username)}:${unescape(password)}`).toString('base64');
  const headers = {
    host: authority,
    'user-agent': USER_AGENT,
    ...((username || password) && { 'proxy-authorization': `Basic ${credentials}` }),
  };
  // Without it, Node would check an HTTPS proxy's certificate against the Host header.
  const servername = isIP(bareHost(proxy.url)) === 0 ? bareHost(proxy.url) : '';
  const options = { method: 'CONNECT', path: authority, headers, servername, agent: false };

  return new Promise((resolve, reject) => {
    startRequest(new URL(origin), options)
      .on('connect', ({ statusCode = 0 }, socket) => {
        if (statusCode >= 200 && statusCode < 300) return resolve(socket);
        socket.destroy();
        const fault = statusCode === 407 ? 'wants other credentials' : 'refused the connection';
        reject(new ProxyError(proxy, `${fault} (HTTP ${statusCode})`));
      })
      .on('error', ({ code }: NodeJS.ErrnoException) =>
        reject(new ProxyError(proxy, `cannot be used (${code ?? 'network error'})`)),
      )
      .end();
  });
}
