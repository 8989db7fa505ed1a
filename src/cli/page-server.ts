import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Summary } from '../report/summary/summary';

const PUSH_EVERY_MS = 1000;
const CLOSE_GRACE_MS = 500;
const MAX_CONNECTIONS = 100;
// With any port, so that a forwarded one works.
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

const ASSETS = [
  ['/', 'index.html', 'text/html'],
  ['/app.js', 'app.js', 'text/javascript'],
  ['/app.css', 'app.css', 'text/css'],
  ['/icon.svg', 'icon.svg', 'image/svg+xml'],
] as const;

const COMMON_HEADERS = new Map([
  [
    'content-security-policy',
    "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  ],
  ['cross-origin-resource-policy', 'same-origin'],
  ['x-content-type-options', 'nosniff'],
  ['cache-control', 'no-store'],
]);

export interface PageServer {
  readonly url: string;
  /** Leaves open pages showing the final summary. */
  close(final: Summary): Promise<void>;
}

// Another site can reach loopback through the browser: under its own name by DNS rebinding, or cross-origin.
function isLocal({ headers: { host = '', origin } }: IncomingMessage): boolean {
  return LOOPBACK_HOST.test(host) && (origin === undefined || origin === `http://${host}`);
}

function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8' }).end(`${reason}\n`);
}

const event = (name: 'live' | 'final', summary: Summary): string =>
  `event: ${name}\ndata: ${JSON.stringify(summary)}\n\n`;

/** Serves the live page, which can only be read. */
export async function servePage(port: number, summarize: () => Summary): Promise<PageServer> {
  const assets = new Map<string, { body: Buffer; type: string }>(
    ASSETS.map(([path, file, type]) => [
      path,
      { body: readFileSync(require.resolve(`#page/${file}`)), type },
    ]),
  );
  const viewers = new Set<ServerResponse>();

  const server = createServer((request, response) => {
    response.setHeaders(COMMON_HEADERS);
    const [path = ''] = (request.url ?? '').split('?');
    const asset = assets.get(path);
    if (!isLocal(request)) refuse(response, 403, 'This page is served to localhost only.');
    else if (request.method !== 'GET')
      refuse(response.setHeader('allow', 'GET'), 405, 'This page is read-only.');
    else if (asset)
      response.writeHead(200, { 'content-type': `${asset.type}; charset=utf-8` }).end(asset.body);
    else if (path !== '/events') refuse(response, 404, 'Not found.');
    else {
      response.writeHead(200, { 'content-type': 'text/event-stream', connection: 'close' });
      response.on('close', () => viewers.delete(response)).write(event('live', summarize()));
      viewers.add(response);
    }
  });
  server.maxConnections = MAX_CONNECTIONS;
  await once(server.listen(port, '127.0.0.1'), 'listening').catch(({ code }: NodeJS.ErrnoException) => {
    throw new Error(
      `cannot serve the page on port ${port}: ${code === 'EADDRINUSE' ? 'it is in use' : code}`,
    );
  });

  const pushing = setInterval(() => {
    if (viewers.size === 0) return;
    const update = event('live', summarize());
    // Each update is whole, so a viewer that is behind can skip some.
    for (const viewer of viewers) if (!viewer.writableNeedDrain) viewer.write(update);
  }, PUSH_EVERY_MS).unref();
  server.unref();

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    async close(final) {
      clearInterval(pushing);
      for (const viewer of viewers) viewer.end(event('final', final));
      const impatience = setTimeout(() => server.closeAllConnections(), CLOSE_GRACE_MS);
      await once(server.close(), 'close');
      clearTimeout(impatience);
    },
  };
}
