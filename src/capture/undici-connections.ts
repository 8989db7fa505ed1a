import { onChannel, stopAll, type Stop } from '../base/hooks';
import { beginSetUp } from './loop-watch';
import { realTimers } from '../base/real-timers';

interface Connection {
  /** Minus infinity for one that was opened before we were watching. */
  readonly readyAt: number;
  /** When its last request was over: minus infinity before the first, and infinity during one. */
  freeSince: number;
}

const connections = new WeakMap<object, Connection>();
const connectErrors = new WeakSet<object>();

export function isUndiciSocket(socket: object): boolean {
  return connections.has(socket);
}

export function isConnectError(error: unknown): boolean {
  return connectErrors.has(error as object);
}

export function connectionOf(socket: object): Connection {
  let connection = connections.get(socket);
  if (!connection) connections.set(socket, (connection = { readyAt: -Infinity, freeSince: -Infinity }));
  return connection;
}

/**
 * Whether a call begun at `callStart` waited for `socket` to open. Being first is not enough: after an abort undici
 * opens a spare connection that nobody waits for.
 */
export function waitedToOpen(socket: object & { alpnProtocol?: unknown }, callStart: number): boolean {
  const { readyAt, freeSince } = connectionOf(socket);
  const queuedBehindAnother = freeSince !== -Infinity && socket.alpnProtocol !== 'h2';
  return !queuedBehindAnother && readyAt > callStart;
}

export function watchUndiciConnections(): Stop {
  return stopAll(
    onChannel('undici:client:beforeConnect', beginSetUp),
    onChannel('undici:client:connected', ({ socket }: { socket: object }) => {
      connections.set(socket, { readyAt: realTimers.now(), freeSince: -Infinity });
    }),
    onChannel('undici:client:connectError', ({ error }: { error: unknown }) => {
      if (typeof error === 'object' && error !== null) connectErrors.add(error);
    }),
  );
}
