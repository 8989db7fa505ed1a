import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import type { AddressInfo, Server, Socket } from 'node:net';
import { certificate } from './certificate';

/** Starts any server on a free loopback port. `close` also ends its open connections. */
export async function listen<S extends Server>(server: S, host = '127.0.0.1') {
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => {
    sockets.add(socket);
    socket.on('error', () => {}).on('close', () => sockets.delete(socket));
  });
  await once(server.listen(0, host), 'listening');
  return {
    server,
    port: (server.address() as AddressInfo).port,
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      for (const socket of sockets) socket.destroy();
      await closed;
    },
  };
}

export const startHttpServer = (handler: http.RequestListener) => listen(http.createServer(handler));

/** Reach it under any name, such as `https://api.stripe.com:${port}`. */
export const startHttpsServer = (handler: http.RequestListener) =>
  listen(https.createServer(certificate, handler));
