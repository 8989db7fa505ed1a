// Requests that the application's own servers receive. Only their headers and the end of the reply are seen.
import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import type { ServerHttp2Stream } from 'node:http2';
import { contained } from '../base/contain';
import { onChannel, stopAll, type Stop } from '../base/hooks';

/** The status of a reply that was sent whole, or why there was none. */
export type InboundEnd = number | 'sender-hung-up' | 'connection-lost';

type EndListener = (end: InboundEnd) => void;

/** Gives a listener for a request that is to be followed. Any other request is not touched. */
export type InboundListener = (headers: IncomingHttpHeaders) => EndListener | undefined;

interface Http1Message {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
}

interface Http2Message {
  readonly stream: ServerHttp2Stream;
  readonly headers: IncomingHttpHeaders;
}

const HTTP2_CANCEL = 8;

function followHttp1({ request, response }: Http1Message, onEnd: EndListener): void {
  const { socket } = request;
  const closed = contained('Following an inbound request', () => {
    response.off('finish', finished);
    const left = socket.readableEnded || (socket.errored as NodeJS.ErrnoException)?.code === 'ECONNRESET';
    onEnd(left && request.complete ? 'sender-hung-up' : 'connection-lost');
  });
  const finished = contained('Following an inbound request', () => {
    response.off('close', closed);
    onEnd(response.statusCode);
  });
  response.once('finish', finished).once('close', closed);
}

function followHttp2(stream: ServerHttp2Stream, onEnd: EndListener): void {
  const closed = contained('Following an inbound request', () => {
    if (stream.headersSent && !stream.aborted) onEnd(Number(stream.sentHeaders[':status']));
    else onEnd(stream.rstCode === HTTP2_CANCEL ? 'sender-hung-up' : 'connection-lost');
  });
  stream.once('close', closed);
}

/** Requests that are being followed when it is stopped still reach their end. */
export function watchInboundRequests(onRequest: InboundListener): Stop {
  return stopAll(
    onChannel('http.server.request.start', (message: Http1Message) => {
      const onEnd = onRequest(message.request.headers);
      if (onEnd) followHttp1(message, onEnd);
    }),
    // From Node 22.
    onChannel('http2.server.stream.start', ({ stream, headers }: Http2Message) => {
      // A stream that the server pushes has an even id, and is no request.
      const onEnd = stream.id! % 2 === 1 ? onRequest(headers) : undefined;
      if (onEnd) followHttp2(stream, onEnd);
    }),
  );
}
