import type { ClientHttp2Stream } from 'node:http2';
import type { Socket } from 'node:net';
import { contained } from '../base/contain';
import { realTimers } from '../base/real-timers';
import {
  type Abort,
  latestAbort,
  takeSubscribedSignal,
  watchAborts,
  watchSubscriptions,
} from './abort-signals';
import { tapUndiciReply, tapUndiciRequest } from './body-taps';
import type { BodyListener, CallFollower, RequestListener, Transport } from './call-record';
import { handshakeOf } from './handshakes';
import { findHeader, type RawHeaders } from './headers';
import { onChannel, onMethod, type Stop, stopAll, symbolField, symbolReader } from '../base/hooks';
import { Groups } from './groups';
import { onHttp2StreamCreated } from './http2-creation';
import { bodyStateOfStream, socketOfStream } from './http2-streams';
import { listOpenCalls, OpenCall } from './open-call';
import { watchStreamCancels } from './stream-cancels';
import {
  connectionOf,
  isConnectError,
  isUndiciSocket,
  waitedToOpen,
  watchUndiciConnections,
} from './undici-connections';
import { outgoingRequest, type Request } from './undici-request';
import { abandonBody, type BodyState } from './unread-bodies';

interface Response {
  readonly statusCode: number;
  readonly headers: RawHeaders;
}

// The reason with which fetch cancels the body of a Response that the application has dropped.
const COLLECTED = 'Response object has been garbage collected';
// Renamed in undici 8.
const UPGRADE_METHODS = ['onRequestUpgrade', 'onUpgrade'];

const calls = new WeakMap<object, UndiciCall>();
const parserOf = symbolReader('parser');
/** The calls that each signal may abort, until they are sent. */
const unsentBySignal = new WeakMap<object, Set<UndiciCall>>();
/** The calls that are not yet sent, by their target. Kept only once undici 6 has been seen to use HTTP/2. */
let unsentByTarget: Groups<UndiciCall> | undefined;
let stopAbortHook: Stop | undefined;
let stopCancelHook: Stop | undefined;
/** The call whose HTTP/2 stream undici is about to open. */
let awaitingStream: UndiciCall | undefined;

class UndiciCall extends OpenCall {
  protected readonly showsConnection = false;
  private stream: ClientHttp2Stream | undefined;
  private readonly request: Request;
  private socket: Socket | undefined;
  /** Until the request is sent: the calls of the signal that is probably its own. */
  private signalMates: Set<UndiciCall> | undefined;

  constructor(request: Request, follower: CallFollower, signal: object | undefined) {
    super(follower);
    this.request = request;
    tapUndiciRequest(request, follower.bodies);
    unsentByTarget?.add(this.target, this);
    if (!signal) return;
    this.signalMates = (unsentBySignal.get(signal) ?? new Set()).add(this);
    unsentBySignal.set(signal, this.signalMates);
  }

  get isSent(): boolean {
    return this.socket !== undefined;
  }

  get target(): string {
    const { method, path, host, origin } = this.request;
    return `${method} ${host ?? new URL(String(origin)).host} ${path}`;
  }

  onSend(socket: Socket): void {
    this.stopWaiting();
    this.socket = socket;
    this.checkForMock(socket);
    const connection = connectionOf(socket);
    if (waitedToOpen(socket, this.startedAt)) this.gotNewConnection(handshakeOf(socket));
    else this.gotWarmConnection(connection.freeSince);
    connection.freeSince = Infinity;
  }

  private stopWaiting(): void {
    if (this.isSent) return;
    this.signalMates?.delete(this);
    this.signalMates = undefined;
    unsentByTarget?.delete(this.target, this);
  }

  onStream(stream: ClientHttp2Stream): void {
    this.stream = stream;
    // undici 6 drops the trailers of HTTP/2.
    stream.prependOnceListener('trailers', (trailers: RawHeaders) => this.gotTrailers(trailers));
  }

  onSignal({ reason, timer }: Abort): void {
    const isOwn = this.ownsAbortedSignal();
    if (isOwn === false) return;
    this.noteAbort(timer);
    if (isOwn || this.deadlinePassed) this.end({ error: reason, endedBy: 'caller' });
  }

  /**
   * fetch always subscribes to a signal of its own, and `request()` keeps the reason of one that it was given.
   * Undefined where neither shows: undici 8 marks no fetch over plain HTTP, and interceptors wrap the handler.
   */
  private ownsAbortedSignal(): boolean | undefined {
    if (findHeader(this.request.headers, 'sec-fetch-mode') !== undefined) return true;
    const handler = (symbolField(this.request, 'handler') ?? {}) as { reason?: unknown };
    return 'reason' in handler ? Boolean(handler.reason) : undefined;
  }

  onComplete(trailers: RawHeaders | null | undefined): void {
    if (trailers && (trailers as readonly unknown[]).length !== 0) this.gotTrailers(trailers);
    if (this.socket) connectionOf(this.socket).freeSince = realTimers.now();
    this.end();
  }

  onHeaders({ statusCode, headers }: Response): void {
    if (statusCode < 200 && statusCode !== 101) return;
    stopCancelHook ??= watchStreamCancels();
    this.gotReply(statusCode, (name) => findHeader(headers, name));
    if (statusCode === 101) this.end();
  }

  onError(error: unknown): void {
    if (error === COLLECTED) return abandonBody(this);
    if (isConnectError(error)) {
      this.gotNewConnection(undefined);
      return this.end({ error, endedBy: 'network' });
    }
    const abort = latestAbort();
    if (this.socket || (error as Error | undefined)?.name !== 'AbortError') this.noteAbort();
    // It was aborted earlier, in a pool's queue or on its way to a redirect, where its signal was not seen.
    else if (abort?.timer) return this.end({ error, endedBy: 'timeout' });
    // A reason may be the error of another connection, such as that of an inbound request.
    this.end({ error, endedBy: abort && error === abort.reason ? 'caller' : undefined });
  }

  bodyState(): BodyState {
    const { socket, stream } = this;
    if (stream) return { ...bodyStateOfStream(stream), arrived: false };
    if (!socket) return { arrived: false, backedUp: false, full: false, progress: 0 };
    const parser = parserOf(socket) as { paused?: boolean } | null | undefined;
    const { bytesRead, readableLength } = socket;
    return {
      arrived: false,
      backedUp: parser?.paused ?? readableLength > 0,
      full: readableLength >= socket.readableHighWaterMark,
      progress: bytesRead - readableLength,
    };
  }

  protected tapReply(listener: BodyListener): void {
    tapUndiciReply(this.request, listener);
  }

  protected release(): void {
    calls.delete(this.request);
    this.stopWaiting();
  }
}

function begin(request: Request, listener: RequestListener): void {
  const signal = takeSubscribedSignal();
  const outgoing = outgoingRequest(request);
  const follower = outgoing && listener(outgoing);
  if (!follower) return;

  stopAbortHook ??= watchAborts(onAbort);
  const call = new UndiciCall(request, follower, signal);
  calls.set(request, call);
  // Older versions of undici publish nothing after an upgrade.
  const upgradeMethod = request.upgrade && UPGRADE_METHODS.find((name) => name in request);
  if (upgradeMethod) {
    onMethod(request, upgradeMethod, 'before', (statusCode: number, headers: RawHeaders) => {
      call.onHeaders({ statusCode, headers });
      call.end();
    });
  }
}

function onSend({
  request,
  socket,
}: {
  request: Request;
  socket: Socket & { alpnProtocol?: unknown };
}): void {
  const call = calls.get(request);
  if (call) call.onSend(socket);
  else connectionOf(socket).freeSince = Infinity;
  awaitingStream = socket.alpnProtocol === 'h2' ? call : undefined;
}

function groupUnsentCalls(): Groups<UndiciCall> {
  const groups = new Groups<UndiciCall>();
  for (const call of listOpenCalls().sort((a, b) => a.startedAt - b.startedAt)) {
    if (call instanceof UndiciCall && !call.isSent) groups.add(call.target, call);
  }
  return groups;
}

function onStream(stream: ClientHttp2Stream, headers: RawHeaders): void {
  const announced = awaitingStream;
  awaitingStream = undefined;
  if (announced) return announced.onStream(stream);
  // undici 6 does not publish that it sends a request on HTTP/2. It sends them in order.
  const socket = socketOfStream(stream);
  if (!socket || !isUndiciSocket(socket)) return;
  const target = [':method', ':authority', ':path'].map((name) => findHeader(headers, name)).join(' ');
  const [call] = (unsentByTarget ??= groupUnsentCalls()).get(target);
  call?.onSend(socket);
  call?.onStream(stream);
}

function onAbort(signal: AbortSignal, abort: Abort): void {
  for (const call of unsentBySignal.get(signal) ?? []) {
    // After undici's own listener.
    void Promise.resolve().then(contained('The handler of an abort', () => call.onSignal(abort)));
  }
}

export const undiciTransport: Transport = {
  seeNewCalls: (listener) =>
    onChannel('undici:request:create', ({ request }: { request: Request }) => begin(request, listener)),

  followCalls: () =>
    stopAll(
      watchUndiciConnections(),
      onChannel('undici:client:sendHeaders', onSend),
      onChannel('undici:request:bodySent', ({ request }: { request: Request }) =>
        calls.get(request)?.noteStep(),
      ),
      watchSubscriptions(),
      () => {
        stopAbortHook?.();
        stopCancelHook?.();
        stopAbortHook = stopCancelHook = unsentByTarget = undefined;
      },
      onHttp2StreamCreated(onStream),
      onChannel('undici:request:headers', (message: { request: Request; response: Response }) =>
        calls.get(message.request)?.onHeaders(message.response),
      ),
      onChannel('undici:request:trailers', (message: { request: Request; trailers?: RawHeaders | null }) =>
        calls.get(message.request)?.onComplete(message.trailers),
      ),
      onChannel('undici:request:error', (message: { request: Request; error: unknown }) =>
        calls.get(message.request)?.onError(message.error),
      ),
    ),
};
