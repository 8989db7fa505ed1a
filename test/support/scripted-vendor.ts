import http2 from 'node:http2';
import { setTimeout as sleep } from 'node:timers/promises';
import { certificate } from './certificate';
import { forEachTest } from './each-test';
import { listen, startHttpServer, startHttpsServer } from './server';

export const LARGE_BODY_BYTES = 8_000_000;

function breakConnection(request) {
  if (request.stream) request.stream.session.destroy(new Error('cut'));
  else request.socket.destroy();
}

/** Does what the query asks: `status`, `header=name:value`, `delay` in ms, and `act` for a fault or a kind of body. */
async function reply(request, response) {
  const query = new URLSearchParams(request.url.split('?')[1]);
  const act = query.get('act');
  request.on('error', () => {}).resume();
  if (act === 'reset') return breakConnection(request);
  if (act === 'garbage')
    return request.stream
      ? request.stream.close(http2.constants.NGHTTP2_INTERNAL_ERROR)
      : request.socket.end('HTTP/1.1 2x0 \0\r\n\r\n');
  if (act === 'stall') return;
  if (query.has('delay')) await sleep(Number(query.get('delay')));
  if (act === 'hints') response.writeEarlyHints({ link: '</a.css>; rel=preload' });
  for (const header of query.getAll('header'))
    response.appendHeader(...(header.split(/:(.*)/s, 2) as [string, string]));
  response.statusCode = Number(query.get('status') ?? 200);

  if (act === 'large') return response.end(Buffer.alloc(LARGE_BODY_BYTES));
  if (act !== 'cut' && act !== 'stall-body' && act !== 'drip') {
    if (!response.hasHeader('content-type')) response.setHeader('content-type', 'application/json');
    return response.end('{}');
  }
  response.write('first');
  if (act === 'stall-body') return;
  for (let chunk = 0; chunk < (act === 'cut' ? 1 : 4); chunk++) {
    await sleep(40);
    response.write('more');
  }
  return act === 'cut' ? breakConnection(request) : response.end();
}

export async function startScriptedVendor(protocol: 'http' | 'https' | 'h2' = 'https') {
  const requests: { url: string; headers: any; rawHeaders: string[] }[] = [];
  const handler = (request, response) => {
    requests.push({ url: request.url, headers: request.headers, rawHeaders: request.rawHeaders });
    void reply(request, response);
  };
  const start = {
    http: startHttpServer,
    https: startHttpsServer,
    h2: () => listen(http2.createSecureServer(certificate, handler)),
  };
  const running = await start[protocol](handler);
  const origin = (host = 'api.stripe.com') =>
    `${protocol === 'http' ? 'http' : 'https'}://${host}:${running.port}`;
  return {
    ...running,
    requests,
    origin,
    /** A Stripe URL whose template is `/v1/charges/:id`. */
    charge: (query = '') => `${origin()}/v1/charges/ch_3SECRETxyz1234567890?key=sk_SECRET&${query}`,
  };
}

export type ScriptedVendor = Awaited<ReturnType<typeof startScriptedVendor>>;

export const useScriptedVendor = (protocol?: 'http' | 'https' | 'h2') =>
  forEachTest(
    () => startScriptedVendor(protocol),
    (vendor) => vendor.close(),
  );
