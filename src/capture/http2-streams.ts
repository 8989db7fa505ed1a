import type { ClientHttp2Stream } from 'node:http2';
import type { Socket } from 'node:net';
import { symbolReader } from '../base/hooks';
import type { BodyState } from './unread-bodies';

const handleOf = symbolReader('kHandle');
const noListener = (): void => {};

/** `session.socket` is a proxy, but its chainable methods return the socket behind it. */
export function socketOfStream(stream: ClientHttp2Stream): Socket | undefined {
  return stream.session?.socket?.off('close', noListener);
}

export function bodyStateOfStream(stream: ClientHttp2Stream): BodyState {
  const handle = handleOf(stream) as { bytesRead?: number } | undefined;
  const { readableLength } = stream;
  return {
    arrived: !stream.rstCode && (stream.closed || stream.state.remoteClose === 1),
    // A stream also counts as paused while a loop over it waits for data.
    backedUp: readableLength > 0 || (stream.isPaused() && stream.listenerCount('readable') === 0),
    full: readableLength >= stream.readableHighWaterMark,
    progress: (handle?.bytesRead ?? 0) - readableLength,
  };
}
