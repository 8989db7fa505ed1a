import type { RequestListener } from './call-record';
import { watchNewSockets } from './handshakes';
import { stopAll, type Stop } from '../base/hooks';
import { httpTransport } from './http';
import { http2Transport } from './http2';
import { whenNoCallIsOpen } from './open-call';
import { undiciTransport } from './undici';

const TRANSPORTS = [httpTransport, undiciTransport, http2Transport];

let listener: RequestListener | undefined;
let stopSeeing: Stop | undefined;
let stopFollowing: Stop | undefined;

const onRequest: RequestListener = (request) => listener?.(request);

function subscribe(): void {
  whenNoCallIsOpen(undefined);
  stopFollowing ??= stopAll(watchNewSockets(), ...TRANSPORTS.map((transport) => transport.followCalls()));
  stopSeeing ??= stopAll(...TRANSPORTS.map((transport) => transport.seeNewCalls(onRequest)));
}

function unsubscribeIfUnused(): void {
  if (listener) return;
  stopSeeing?.();
  stopSeeing = undefined;
  whenNoCallIsOpen(() => {
    stopFollowing?.();
    stopFollowing = undefined;
  });
}

/** Tells one listener of every outgoing request. Calls that are open when it is stopped still reach their end. */
export function startCapture(newListener: RequestListener): Stop {
  listener = newListener;
  subscribe();
  return () => {
    if (listener === newListener) listener = undefined;
    unsubscribeIfUnused();
  };
}
