import { errorMonitor } from 'node:events';
import type { ClientHttp2Stream, IncomingHttpHeaders } from 'node:http2';
import type { Socket } from 'node:net';
import { contained } from '../base/contain';
import { tapPushes, tapWrites } from './body-taps';
import type { BodyListener, CallFollower, RequestListener, Transport } from './call-record';
import { atAuthority } from './destination';
import { handshakeOf } from './handshakes';
import { findHeader, namesOfHeaders, type RawHeaders } from './headers';
import { onMethod, ownerOf, stopAll, type Stop } from '../base/hooks';
import { onHttp2StreamCreated } from './http2-creation';
import { bodyStateOfStream, socketOfStream } from './http2-streams';
import { IdleTimeout } from './idle-timeout';
import { OpenCall } from './open-call';
import { isUndiciSocket } from './undici-connections';
import type { BodyState } from './unread-bodies';

const calls = new WeakMap<object, Http2Call>();
let stopStreamHooks: Stop | undefined;

class Http2Call extends OpenCall {
  protected readonly showsConnection = false;
  private readonly stream: ClientHttp2Stream;
  private readonly socket: Socket | undefined;
  private readonly idleTimeout: IdleTimeout;
  private closedHere = false;

  constructor(stream: ClientHttp2Stream, socket: Socket | undefined, follower: CallFollower) {
    super(follower);
    this.stream = stream;
    tapWrites(stream, follower.bodies);
    this.socket = socket;
    this.idleTimeout = new IdleTimeout(stream);
    if (stream.session?.connecting) this.gotNewConnection(socket && handshakeOf(socket));
    else this.gotWarmConnection();

    const listener = <Argument>(handler: (argument: Argument) => void): (() => void) =>
      contained('The handler of a stream', handler);
    // Prepended, so that they come before a client that closes the stream in its own listener.
    stream.prependListener(
      'response',
      listener((headers: IncomingHttpHeaders) =>
        this.gotReply(Number(headers[':status']), (name) => findHeader(headers, name)),
      ),
    );
    stream.prependListener(
      'trailers',
      listener((trailers: IncomingHttpHeaders) => this.gotTrailers(trailers)),
    );
    stream.on(
      'finish',
      listener(() => this.noteStep()),
    );
    stream.on(
      errorMonitor,
      listener((error) => this.fail(error)),
    );
    stream.on(
      'close',
      listener(() => this.fail(undefined)),
    );
    // A stream that was reset or destroyed emits `end` as well.
    stream.on(
      'end',
      listener(() => this.reply && !stream.rstCode && !stream.destroyed && this.end()),
    );
  }

  /** A stream that the server resets is closed before anyone here asks for that. */
  onClosing(): void {
    if (this.stream.closed) return;
    this.closedHere = true;
    this.noteAbort();
  }

  bodyState(): BodyState {
    return bodyStateOfStream(this.stream);
  }

  protected tapReply(listener: BodyListener): void {
    tapPushes(this.stream, listener);
  }

  protected release(): void {
    calls.delete(this.stream);
    this.idleTimeout.release();
  }

  private fail(error: unknown): void {
    if (this.idleTimeout.struck) return this.end({ error, endedBy: 'timeout' });
    if (error !== undefined) return this.end({ error });
    // Node cancels the streams of a lost connection just as the application would.
    const lost = this.socket?.readableEnded || this.socket?.errored;
    this.end({ endedBy: this.closedHere && !lost ? 'caller' : 'network' });
  }
}

function hookClosing(stream: ClientHttp2Stream): Stop {
  function onClosing(this: object): void {
    calls.get(this)?.onClosing();
  }
  const streams = ownerOf('close', stream);
  return stopAll(...['close', '_destroy'].map((method) => onMethod(streams, method, 'before', onClosing)));
}

function begin(stream: ClientHttp2Stream, headers: RawHeaders, onRequest: RequestListener): void {
  const header = (name: string): string | undefined =>
    findHeader(Array.isArray(headers) ? headers : Object.entries(headers).flat(), name);
  const field = (name: string): string | undefined => findHeader(headers, name);
  const method = field(':method') ?? 'GET';
  const socket = socketOfStream(stream);
  // undici reports its own calls, whichever protocol they run on.
  if (method === 'CONNECT' || (socket && isUndiciSocket(socket))) return;

  const authority = field(':authority') ?? header('host') ?? '';
  const destination = atAuthority(field(':scheme') ?? 'https', authority, field(':path') ?? '/');
  const follower = onRequest({
    transport: 'http2',
    destination,
    method,
    header,
    headerNames: () => namesOfHeaders(headers),
  });
  if (!follower) return;
  stopStreamHooks ??= hookClosing(stream);
  calls.set(stream, new Http2Call(stream, socket, follower));
}

export const http2Transport: Transport = {
  seeNewCalls: (onRequest) => onHttp2StreamCreated((stream, headers) => begin(stream, headers, onRequest)),

  followCalls: () => () => {
    stopStreamHooks?.();
    stopStreamHooks = undefined;
  },
};
