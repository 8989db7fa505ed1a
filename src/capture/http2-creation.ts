import type { ClientHttp2Stream } from 'node:http2';
import { Socket } from 'node:net';
import type { RawHeaders } from './headers';
import { onChannel, onMethod, type Stop } from '../base/hooks';

type StreamListener = (stream: ClientHttp2Stream, headers: RawHeaders) => void;

const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
const HAS_CHANNEL = major > 24 || (major === 24 && minor >= 1) || (major === 22 && minor >= 17);

const listeners = new Set<StreamListener>();
let clientSessions: object | undefined;
let stopHook: Stop | undefined;

function announce(stream: ClientHttp2Stream): void {
  for (const listener of listeners) listener(stream, stream.sentHeaders);
}

/**
 * Node does not export the class of sessions, and loading node:http2 would cost those who never use it. A new
 * session binds itself to its socket and then calls `setNoDelay()` on it, before any request can be made.
 */
function hookRequests(): Stop {
  if (clientSessions) return onMethod(clientSessions, 'request', 'result', announce);
  return onMethod(Socket.prototype, 'setNoDelay', 'before', function (this: Socket, enable: unknown) {
    if (enable !== undefined) return;
    // The key differs between releases.
    const session = Reflect.ownKeys(this)
      .map((key) => Reflect.get(this, key) as object | undefined)
      .find((value) => value?.constructor?.name === 'ClientHttp2Session');
    if (!session) return;
    clientSessions = Object.getPrototypeOf(session) as object;
    stopHook?.();
    stopHook = hookRequests();
  });
}

function onRequestMethod(listener: StreamListener): Stop {
  listeners.add(listener);
  stopHook ??= hookRequests();
  return () => {
    if (!listeners.delete(listener) || listeners.size > 0) return;
    stopHook?.();
    stopHook = undefined;
  };
}

export function onHttp2StreamCreated(listener: StreamListener): Stop {
  if (!HAS_CHANNEL) return onRequestMethod(listener);
  return onChannel(
    'http2.client.stream.created',
    (message: { stream: ClientHttp2Stream; headers: RawHeaders }) =>
      listener(message.stream, message.headers),
  );
}
