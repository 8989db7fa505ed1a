import http from 'node:http';
import net from 'node:net';
import { listen } from './server';

/** A CONNECT and forward proxy that reaches loopback only. It refuses hosts whose name holds `refused`. */
export async function startProxy({ delayMs = 0 } = {}) {
  const seen: string[] = [];
  const server = http.createServer((request, response) => {
    seen.push(`${request.method} ${request.url}`);
    const { port, pathname, search } = new URL(request.url!);
    // By a raw socket, so that the instrumentation in this process does not see a second call.
    const upstream = net.connect(Number(port), '127.0.0.1');
    upstream.write(
      `${request.method} ${pathname}${search} HTTP/1.1\r\nhost: vendor\r\nconnection: close\r\n\r\n`,
    );
    upstream.on('error', () => response.destroy()).pipe(response.socket!);
  });
  server.on('connect', (request, client: net.Socket) => {
    seen.push(`CONNECT ${request.url}`);
    if (request.url!.includes('refused')) return void client.end('HTTP/1.1 403 Forbidden\r\n\r\n');
    const upstream = net.connect(Number(request.url!.split(':').at(-1)), '127.0.0.1', () =>
      setTimeout(() => {
        client.write('HTTP/1.1 200 OK\r\n\r\n');
        client.pipe(upstream).pipe(client);
      }, delayMs),
    );
    upstream.on('error', () => client.destroy());
    client.on('close', () => upstream.destroy());
  });
  const running = await listen(server);
  return { ...running, seen, url: `http://127.0.0.1:${running.port}` };
}
