// Shows a listener the bytes of one call through pass-through hooks on that call's own objects. A `data` listener
// would not do: Node counts those to decide whether a stream flows, and a late reader's bytes would come too late.
import type { BodyListener } from './call-record';
import { onMethod } from '../base/hooks';

function showRequest(listener: BodyListener): (chunk: unknown, encoding: unknown) => void {
  return (chunk, encoding) => {
    if (!listener.wantsRequest) return;
    if (chunk instanceof Uint8Array) listener.onRequestChunk(chunk);
    else if (typeof chunk === 'string') {
      const isEncoding = typeof encoding === 'string' && Buffer.isEncoding(encoding);
      listener.onRequestChunk(Buffer.from(chunk, isEncoding ? encoding : 'utf8'));
    }
  };
}

function showReply(listener: BodyListener): (chunk: unknown) => void {
  return (chunk) => {
    if (chunk instanceof Uint8Array) listener.onReplyChunk(chunk);
  };
}

/** For a request of node:http or a stream of node:http2. */
export function tapWrites(stream: object, listener: BodyListener | undefined): void {
  if (!listener?.wantsRequest) return;
  for (const method of ['write', 'end']) onMethod(stream, method, 'after', showRequest(listener));
}

/** Node's parsers hand a reply's bytes to its stream by `push`. */
export function tapPushes(stream: object, listener: BodyListener): void {
  onMethod(stream, 'push', 'before', showReply(listener));
}

export function tapUndiciRequest(request: object, listener: BodyListener | undefined): void {
  if (listener?.wantsRequest) onMethod(request, 'onBodySent', 'before', showRequest(listener));
}

export function tapUndiciReply(request: object, listener: BodyListener): void {
  // Renamed in undici 8.
  onMethod(request, 'onResponseData' in request ? 'onResponseData' : 'onData', 'before', showReply(listener));
}
