import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { AddressInfo, Server } from 'node:net';
import { warnOnce } from '../warn';

const LISTEN_CHANNEL = 'tracing:net.server.listen:asyncStart';

/** Keeps the server of the Prometheus exporter out of the application's way. */
export function makeUnobtrusive(server: Server): void {
  // The server does not keep the process alive, but a scraper's open connection would.
  server.on('connection', (socket) => socket.unref());

  // An SDK of the application's reads the same variables, and binds the port before it registers.
  const giveUpPort = (message: unknown): void => {
    const { options } = message as { options?: { port?: unknown } };
    const ours = server.address() as AddressInfo | null;
    if (!ours || Number(options?.port) !== ours.port) return;
    server.close();
    warnOnce(`The application listens on port ${ours.port}, so our metrics are no longer served there.`);
  };
  subscribe(LISTEN_CHANNEL, giveUpPort);
  server.once('close', () => unsubscribe(LISTEN_CHANNEL, giveUpPort));
}
