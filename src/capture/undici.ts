import type { ClientHttp2Stream } from 'node:http2';
import type { Socket } from 'node:net';
import { contained } from '../base/contain';
import { type Abort, latestAbort, takeSubscribedSignal, watchAbortSignals } from './abort-signals';
import { tapUndiciReply, tapUndiciRequest } from './body-taps';
import type { BodyWatcher, CallFollower, CallObserver, Destination, Transport } from './call-record';
import { CallSlot } from './call-slot';
import { atUrl, logicalDestination } from './destination';
import { handshakeOf } from './handshakes';
import { findHeader, namesOfHeaders, type RawHeaders } from './headers';
import { onChannel, onMethod, stopAll, symbolField } from '../base/hooks';
import { onHttp2StreamCreated } from './http2-creation';
import { bodyStateOfStream, socketOfStream } from './http2-streams';
import { findOpenCalls, OpenCall } from './open-call';
import { watchStreamCancels } from './stream-cancels';
import { isConnectError, isUndiciSocket, useConnection, watchUndiciConnections } from './undici-connections';
import { abandonBody, type BodyState } from './unread-bodies';

interface Request {
  readonly origin?: string | URL;
  readonly method: string;
  readonly path: string;
  readonly host?: string | null;
  readonly upgrade?: string | null;
  headers: string | string[];
}

interface Response {
  readonly statusCode: number;
  readonly headers: RawHeaders;
}

// The reason with which fetch cancels the body of a Response that the application has dropped.
const COLLECTED = 'Response object has been garbage collected';
// Renamed in undici 8.
const UPGRADE_METHODS = ['onRequestUpgrade', 'onUpgrade'];

const callOf = (request: Request): UndiciCall | undefined => CallSlot.get(request) as UndiciCall | undefined;
/** The call whose HTTP/2 stream undici is about to open. */
let awaitingStream: UndiciCall | undefined;
let lastOrigin: { text: string; destination: Destination | undefined } | undefined;

class UndiciCall extends OpenCall {
  /** Until the request is sent: the signal that is probably its own. */
  signal: object | undefined;
  protected readonly showsConnection = false;
  private stream: ClientHttp2Stream | undefined;
  private readonly request: Request;
  private socket: Socket | undefined;

  constructor(request: Request, follower: CallFollower) {
    super(follower);
    this.request = request;
    tapUndiciRequest(request, follower.bodies);
  }

  onSend(socket: Socket): void {
    this.socket = socket;
    this.signal = undefined;
    if (useConnection(socket, this.startedAt)) this.gotNewConnection(handshakeOf(socket));
    else this.gotWarmConnection();
  }

  isAboutToSend(headers: RawHeaders): boolean {
    const { method, path, host, origin } = this.request;
    if (this.socket || path !== findHeader(headers, ':path') || method !== findHeader(headers, ':method'))
      return false;
    return (host ?? new URL(String(origin)).host) === findHeader(headers, ':authority');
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
    this.end();
  }

  onHeaders({ statusCode, headers }: Response): void {
    if (statusCode < 200 && statusCode !== 101) return;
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
    if (!socket) return { arrived: false, backedUp: false, progress: 0 };
    const parser = symbolField(socket, 'parser') as { paused?: boolean } | null | undefined;
    const { bytesRead, readableLength } = socket;
    return {
      arrived: false,
      backedUp: parser?.paused ?? readableLength > 0,
      progress: bytesRead - readableLength,
    };
  }

  protected tapReply(watcher: BodyWatcher): void {
    tapUndiciReply(this.request, watcher);
  }

  protected release(): void {
    CallSlot.set(this.request, undefined);
  }
}

function setHeader(request: Request, name: string, value: string | undefined): void {
  const { headers } = request;
  if (typeof headers === 'string') {
    request.headers =
      value === undefined
        ? headers
            .split(/(?<=\n)/)
            .filter((line) => !line.startsWith(`${name}: `))
            .join('')
        : `${headers}${name}: ${value}\r\n`;
  } else if (value !== undefined) headers.push(name, value);
  else if (headers.includes(name)) headers.splice(headers.lastIndexOf(name), 2);
}

function destinationOf({ origin, host, path }: Request): Destination | undefined {
  const text = String(origin);
  if (lastOrigin?.text !== text) lastOrigin = { text, destination: atUrl(text) };
  const dialled = lastOrigin.destination;
  return (
    dialled &&
    logicalDestination(
      { scheme: dialled.scheme, host: dialled.host, port: dialled.port, path },
      host ?? undefined,
    )
  );
}

function begin(request: Request, observer: CallObserver): void {
  const signal = takeSubscribedSignal();
  const { method } = request;
  const destination = method === 'CONNECT' ? undefined : destinationOf(request);
  if (!destination) return;
  const follower = observer({
    transport: 'undici',
    destination,
    method,
    header: (name) => findHeader(request.headers, name),
    headerNames: () => namesOfHeaders(request.headers),
    setHeader: (name, value) => setHeader(request, name, value),
    clientUrl: () => new URL(request.path, request.origin).href,
  });
  if (!follower) return;

  const call = new UndiciCall(request, follower);
  call.signal = signal;
  CallSlot.set(request, call);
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
  const call = callOf(request);
  if (call) call.onSend(socket);
  else useConnection(socket, Infinity);
  awaitingStream = socket.alpnProtocol === 'h2' ? call : undefined;
}

function onStream(stream: ClientHttp2Stream, headers: RawHeaders): void {
  const announced = awaitingStream;
  awaitingStream = undefined;
  if (announced) return announced.onStream(stream);
  // undici 6 does not publish that it sends a request on HTTP/2. It sends them in order.
  const socket = socketOfStream(stream);
  if (!socket || !isUndiciSocket(socket)) return;
  const [call] = findOpenCalls(UndiciCall, (open) => open.isAboutToSend(headers)).sort(
    (a, b) => a.startedAt - b.startedAt,
  );
  call?.onSend(socket);
  call?.onStream(stream);
}

function onAbort(signal: AbortSignal, abort: Abort): void {
  for (const call of findOpenCalls(UndiciCall, (open) => open.signal === signal)) {
    // After undici's own listener.
    void Promise.resolve().then(contained('The handler of an abort', () => call.onSignal(abort)));
  }
}

export const undiciTransport: Transport = {
  seeNewCalls: (observer) =>
    onChannel('undici:request:create', ({ request }: { request: Request }) => begin(request, observer)),

  followCalls: () =>
    stopAll(
      watchUndiciConnections(),
      onChannel('undici:client:sendHeaders', onSend),
      onChannel('undici:request:bodySent', ({ request }: { request: Request }) =>
        callOf(request)?.noteStep(),
      ),
      watchAbortSignals(onAbort),
      watchStreamCancels(),
      onHttp2StreamCreated(onStream),
      onChannel('undici:request:headers', (message: { request: Request; response: Response }) =>
        callOf(message.request)?.onHeaders(message.response),
      ),
      onChannel('undici:request:trailers', (message: { request: Request; trailers?: RawHeaders | null }) =>
        callOf(message.request)?.onComplete(message.trailers),
      ),
      onChannel('undici:request:error', (message: { request: Request; error: unknown }) =>
        callOf(message.request)?.onError(message.error),
      ),
    ),
};
