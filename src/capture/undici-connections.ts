import { onChannel, stopAll, type Stop } from '../base/hooks';
import { beginSetUp } from './loop-watch';
import { realTimers } from '../base/real-timers';

interface Connection {
  /** Minus infinity for one that was opened before we were watching. */
  readonly readyAt: number;
  used: boolean;
}

const connections = new WeakMap<object, Connection>();
const connectErrors = new WeakSet<object>();

export function isUndiciSocket(socket: object): boolean {
  return connections.has(socket);
}

export function isConnectError(error: unknown): boolean {
  return connectErrors.has(error as object);
}

/**
 * Notes that a request goes out on `socket`, and tells whether a call begun at `callStart` waited for it to open.
 * Being first is not enough: after an abort undici opens a spare connection that nobody waits for.
 */
export function useConnection(socket: object & { alpnProtocol?: unknown }, callStart: number): boolean {
  const connection = connections.get(socket);
  if (!connection) {
    connections.set(socket, { readyAt: -Infinity, used: true });
    return false;
  }
  const queuedBehindAnother = connection.used && socket.alpnProtocol !== 'h2';
  connection.used = true;
  return !queuedBehindAnother && connection.readyAt > callStart;
}

export function watchUndiciConnections(): Stop {
  return stopAll(
    onChannel('undici:client:beforeConnect', beginSetUp),
    onChannel('undici:client:connected', ({ socket }: { socket: object }) => {
      connections.set(socket, { readyAt: realTimers.now(), used: false });
    }),
    onChannel('undici:client:connectError', ({ error }: { error: unknown }) => {
      if (typeof error === 'object' && error !== null) connectErrors.add(error);
    }),
  );
}
