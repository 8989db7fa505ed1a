import { errorMonitor } from 'node:events';
import type { ClientRequest, IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { contained } from '../base/contain';
import { tapPushes, tapWrites } from './body-taps';
import type { BodyListener, CallFollower, CallFailure, RequestListener, Transport } from './call-record';
import { atHost, logicalDestination } from './destination';
import { handshakeOf, watchHandshake } from './handshakes';
import { findHeader, headerText, namesOfHeaders, pendingHeader } from './headers';
import { onChannel, onMethod, ownerOf, type Stop } from '../base/hooks';
import { onHttpRequestCreated } from './http-creation';
import { IdleTimeout } from './idle-timeout';
import { OpenCall } from './open-call';
import type { BodyState } from './unread-bodies';

type Request = ClientRequest & { res?: IncomingMessage | null; _header?: string | null };

const calls = new WeakMap<object, HttpCall>();
const usedSockets = new WeakSet<Socket>();
let stopDestroyHook: Stop | undefined;
let stopResponseHook: Stop | undefined;

class HttpCall extends OpenCall {
  protected readonly showsConnection = true;
  private readonly request: Request;
  private socket: Socket | undefined;
  private idleTimeout: IdleTimeout | undefined;

  constructor(request: Request, follower: CallFollower) {
    super(follower);
    this.request = request;
    tapWrites(request, follower.bodies);
  }

  onSocket(socket: Socket & { encrypted?: boolean; secureConnecting?: boolean }): void {
    this.checkForMock(socket);
    // When a proxy refuses the tunnel, its agent replays the refusal on a dead socket as if the vendor had sent it.
    if (this.request.protocol === 'https:' && !socket.encrypted && !socket.writable && !socket.destroyed) {
      return this.end({ error: { code: 'ERR_PROXY_TUNNEL' }, endedBy: 'network' });
    }
    this.socket = socket;
    this.idleTimeout = new IdleTimeout(socket);
    if (this.request.reusedSocket) return this.gotWarmConnection(this.startedAt);
    // That is false for a queued request which is handed a warm socket.
    if (usedSockets.has(socket) || (socket.encrypted && socket.bytesRead > 0))
      return this.gotWarmConnection();
    usedSockets.add(socket);
    this.gotNewConnection(
      handshakeOf(socket) ?? (socket.secureConnecting ? watchHandshake(socket, false) : undefined),
    );
  }

  onResponse(response: IncomingMessage): void {
    this.gotReply(response.statusCode ?? 0, (name) => findHeader(response.headers, name));
    stopResponseHook ??= onMethod(ownerOf('_destroy', response), '_destroy', 'before', onResponseDestroy);
    response.on(
      'end',
      contained('The handler of a response', () => this.onClose()),
    );
  }

  /** The application gives up. A queued request reports that only when it gets a socket, so the call ends here. */
  onDestroy(error: unknown): void {
    // A client also destroys the request to clean up after Node has found its connection closed.
    if (this.request.res?.complete || this.request.destroyed) return this.onClose();
    this.noteAbort();
    // Until there is a socket it may also be the agent, which reports that it could get none.
    this.fail(error, this.socket ? 'caller' : undefined);
  }

  onError(error: unknown): void {
    const { res, destroyed } = this.request;
    if (res?.complete) return this.onClose();
    // A signal that was aborted from the start has destroyed the request before we could see that.
    const aborted = destroyed && !this.socket && (error as Error | undefined)?.name === 'AbortError';
    this.fail(error, res?.destroyed || aborted ? 'caller' : 'network');
  }

  onClose(): void {
    const { res } = this.request;
    // No channel reports an upgrade.
    if (res?.statusCode === 101 && !this.reply) this.gotReply(101, (name) => findHeader(res.headers, name));
    if (res?.rawTrailers?.length) this.gotTrailers(res.rawTrailers);
    if (res?.complete || this.reply?.status === 101) return this.end();
    const error = res?.errored as NodeJS.ErrnoException | null | undefined;
    this.fail(error, res?.destroyed && error?.code !== 'ECONNRESET' ? 'caller' : 'network');
  }

  bodyState(): BodyState {
    const { complete, readableLength, readableHighWaterMark } = this.request.res as IncomingMessage;
    const progress = (this.socket?.bytesRead ?? 0) - (this.socket?.readableLength ?? 0) - readableLength;
    return {
      arrived: complete,
      backedUp: readableLength > 0,
      full: readableLength >= readableHighWaterMark,
      progress,
    };
  }

  protected tapReply(listener: BodyListener): void {
    tapPushes(this.request.res as IncomingMessage, listener);
  }

  protected release(): void {
    calls.delete(this.request);
    this.idleTimeout?.release();
  }

  private fail(error: unknown, endedBy: CallFailure['endedBy']): void {
    this.end({ error, endedBy: this.idleTimeout?.struck ? 'timeout' : endedBy });
  }
}

function requestListener<Argument>(
  event: string,
  handle: (call: HttpCall, argument: Argument) => void,
): (this: object, argument?: unknown) => void {
  return contained(`The handler of a request's ${event}`, function (this: object, argument: Argument) {
    const call = calls.get(this);
    if (call) handle(call, argument);
  });
}

const onSocket = requestListener('socket', (call, socket: Socket) => call.onSocket(socket));
const onError = requestListener('error', (call, error) => call.onError(error));
const onSent = requestListener('finish', (call) => call.noteStep());
const onClose = requestListener('close', (call) => call.onClose());
const onDestroy = requestListener('destroy', (call, error) => call.onDestroy(error));

function onResponseDestroy(this: IncomingMessage & { req?: object }): void {
  if (!this.complete && this.req) calls.get(this.req)?.noteAbort();
}

function begin(request: Request, listener: RequestListener): void {
  const { method, _header: writtenHeaders } = request;
  if (method === 'CONNECT') return;
  // Headers given as an array are written at once, and getHeader() never sees them.
  const header = (name: string): string | undefined =>
    writtenHeaders ? findHeader(writtenHeaders, name) : headerText(pendingHeader(request, name));
  const dialled = atHost(request.protocol === 'https:' ? 'https' : 'http', request.host, request.path);

  const follower = listener({
    transport: 'http',
    destination: logicalDestination(dialled, header('host')),
    method,
    header,
    headerNames: () => (writtenHeaders ? namesOfHeaders(writtenHeaders) : request.getHeaderNames()),
    setHeader: writtenHeaders
      ? undefined
      : (name, value) => (value === undefined ? request.removeHeader(name) : request.setHeader(name, value)),
  });
  if (!follower) return;

  stopDestroyHook ??= onMethod(ownerOf('onSocket', request), 'destroy', 'before', onDestroy);
  calls.set(request, new HttpCall(request, follower));
  // A listener for `response` or `error` would change what Node does when the application has none.
  request.on('socket', onSocket).on('finish', onSent).on(errorMonitor, onError).on('close', onClose);
}

export const httpTransport: Transport = {
  seeNewCalls: (listener) => onHttpRequestCreated((request) => begin(request, listener)),

  followCalls() {
    // Despite its name, this channel fires at the headers.
    const stop = onChannel(
      'http.client.response.finish',
      (message: { request: object; response: IncomingMessage }) =>
        calls.get(message.request)?.onResponse(message.response),
    );
    return () => {
      stop();
      stopDestroyHook?.();
      stopResponseHook?.();
      stopDestroyHook = stopResponseHook = undefined;
    };
  },
};
