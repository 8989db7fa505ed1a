// Shows a watcher the bytes of one call through pass-through hooks on that call's own objects. A `data` listener
// would not do: Node counts those to decide whether a stream flows, and a late reader's bytes would come too late.
import type { BodyWatcher } from './call-record';
import { onMethod } from '../base/hooks';

function showRequest(watcher: BodyWatcher): (chunk: unknown, encoding: unknown) => void {
  return (chunk, encoding) => {
    if (!watcher.wantsRequest) return;
    if (chunk instanceof Uint8Array) watcher.onRequestChunk(chunk);
    else if (typeof chunk === 'string') {
      const isEncoding = typeof encoding === 'string' && Buffer.isEncoding(encoding);
      watcher.onRequestChunk(Buffer.from(chunk, isEncoding ? encoding : 'utf8'));
    }
  };
}

function showReply(watcher: BodyWatcher): (chunk: unknown) => void {
  return (chunk) => {
    if (chunk instanceof Uint8Array) watcher.onReplyChunk(chunk);
  };
}

/** For a request of node:http or a stream of node:http2. */
export function tapWrites(stream: object, watcher: BodyWatcher | undefined): void {
  if (!watcher?.wantsRequest) return;
  for (const method of ['write', 'end']) onMethod(stream, method, 'after', showRequest(watcher));
}

/** Node's parsers hand a reply's bytes to its stream by `push`. */
export function tapPushes(stream: object, watcher: BodyWatcher): void {
  onMethod(stream, 'push', 'before', showReply(watcher));
}

export function tapUndiciRequest(request: object, watcher: BodyWatcher | undefined): void {
  if (watcher?.wantsRequest) onMethod(request, 'onBodySent', 'before', showRequest(watcher));
}

export function tapUndiciReply(request: object, watcher: BodyWatcher): void {
  // Renamed in undici 8.
  onMethod(request, 'onResponseData' in request ? 'onResponseData' : 'onData', 'before', showReply(watcher));
}
