import { Socket } from 'node:net';
import { contained } from '../base/contain';
import type { ConnectionUse } from './call-record';
import { onChannel, onMethod, type Stop } from '../base/hooks';
import { type Block, blocksBehind, endSetUp, excuseTlsWork, joinBlocks, unblockedMs } from './loop-watch';
import { realTimers } from '../base/real-timers';

/** How a socket came to be. It holds times only, so a pooled socket keeps no call alive. */
export interface Handshake {
  /** False for TLS over a proxy's tunnel, whose own set-up came before and was not seen. */
  readonly dialled: boolean;
  readonly startedAt: number;
  resolvedAt?: number;
  connectedAt?: number;
  securedAt?: number;
  /** The blocks of the event loop that held up one of these steps. */
  blocks: readonly Block[];
}

const handshakes = new WeakMap<object, Handshake>();

export function handshakeOf(socket: object): Handshake | undefined {
  return handshakes.get(socket);
}

export function watchHandshake(socket: Socket, dialled: boolean): Handshake {
  endSetUp();
  const startedAt = realTimers.now();
  const handshake: Handshake = { dialled, startedAt, blocks: blocksBehind(startedAt) };
  handshakes.set(socket, handshake);
  const readyEvent = 'encrypted' in socket ? 'secureConnect' : 'connect';

  const noting = (step: 'resolvedAt' | 'connectedAt' | 'securedAt'): (() => void) =>
    contained('The handler of a new connection', () => {
      if (step === 'securedAt') excuseTlsWork();
      const at = (handshake[step] ??= realTimers.now());
      handshake.blocks = joinBlocks(handshake.blocks, blocksBehind(at, handshake.connectedAt));
    });
  const resolved = noting('resolvedAt');
  const connected = noting('connectedAt');
  const secured = noting('securedAt');
  const done = contained('The handler of a new connection', () => {
    socket.off('lookup', resolved).off('connect', connected).off('secureConnect', secured);
    socket.off(readyEvent, done).off('close', done);
  });
  // Prepended, so that the times are there when the client's own listeners send the request.
  socket
    .on('lookup', resolved)
    .prependListener('connect', connected)
    .prependListener('secureConnect', secured);
  socket.on(readyEvent, done).on('close', done);
  return handshake;
}

export function watchNewSockets(): Stop {
  // Older versions of Node publish the channel from net.connect(), which TLS sockets do not pass through.
  if (Socket.prototype.connect.toString().includes('netClientSocketChannel')) {
    return onChannel('net.client.socket', ({ socket }: { socket: Socket }) => watchHandshake(socket, true));
  }
  return onMethod(Socket.prototype, 'connect', 'before', function (this: Socket) {
    watchHandshake(this, true);
  });
}

/** The part of a handshake that a call begun at `callStart` waited for, less the time in `blocks`. */
export function coldStart(
  handshake: Handshake | undefined,
  callStart: number,
  blocks: readonly Block[],
  queueMs: number,
): ConnectionUse {
  if (!handshake) return { coldStart: true };
  const { dialled, startedAt, resolvedAt, connectedAt, securedAt } = handshake;
  const waited = (from: number | undefined, to: number | undefined): number | undefined =>
    from === undefined || to === undefined ? undefined : unblockedMs(blocks, Math.max(from, callStart), to);

  if (!dialled) return { coldStart: true, tlsMs: waited(startedAt, securedAt) };
  return {
    coldStart: true,
    queueMs,
    dnsMs: waited(startedAt, resolvedAt),
    tcpMs: waited(resolvedAt ?? startedAt, connectedAt),
    tlsMs: waited(connectedAt, securedAt),
  };
}
