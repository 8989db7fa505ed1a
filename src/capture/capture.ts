import type { CallObserver, Stop } from './call-record';
import { watchNewSockets } from './handshakes';
import { stopAll } from './hooks';
import { httpTransport } from './http';
import { http2Transport } from './http2';
import { whenNoCallIsOpen } from './open-call';
import { undiciTransport } from './undici';

const TRANSPORTS = [httpTransport, undiciTransport, http2Transport];

let stopFollowing: Stop | undefined;

/** Tells one observer of every outgoing request. Calls that are open when it is stopped still reach their end. */
export function startCapture(observer: CallObserver): Stop {
  whenNoCallIsOpen(undefined);
  stopFollowing ??= stopAll(watchNewSockets(), ...TRANSPORTS.map((transport) => transport.followCalls()));
  return stopAll(...TRANSPORTS.map((transport) => transport.seeNewCalls(observer)), () =>
    whenNoCallIsOpen(() => {
      stopFollowing?.();
      stopFollowing = undefined;
    }),
  );
}
