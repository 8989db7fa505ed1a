import type { CallObserver } from './call-record';
import { watchNewSockets } from './handshakes';
import { stopAll, type Stop } from '../base/hooks';
import { httpTransport } from './http';
import { http2Transport } from './http2';
import { whenNoCallIsOpen } from './open-call';
import { undiciTransport } from './undici';

const TRANSPORTS = [httpTransport, undiciTransport, http2Transport];

let observer: CallObserver | undefined;
let stopSeeing: Stop | undefined;
let stopFollowing: Stop | undefined;

const observe: CallObserver = (request) => observer?.(request);

function subscribe(): void {
  whenNoCallIsOpen(undefined);
  stopFollowing ??= stopAll(watchNewSockets(), ...TRANSPORTS.map((transport) => transport.followCalls()));
  stopSeeing ??= stopAll(...TRANSPORTS.map((transport) => transport.seeNewCalls(observe)));
}

function unsubscribeIfUnused(): void {
  if (observer) return;
  stopSeeing?.();
  stopSeeing = undefined;
  whenNoCallIsOpen(() => {
    stopFollowing?.();
    stopFollowing = undefined;
  });
}

/** Tells one observer of every outgoing request. Calls that are open when it is stopped still reach their end. */
export function startCapture(newObserver: CallObserver): Stop {
  observer = newObserver;
  subscribe();
  return () => {
    if (observer === newObserver) observer = undefined;
    unsubscribeIfUnused();
  };
}
