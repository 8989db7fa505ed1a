// A unary gRPC call is one HTTP/2 request with a prefix of five bytes. grpc-js would keep the process alive for
// each call, never gives up a connect, and has no way to let go of its sockets.
// https://github.com/grpc/grpc/blob/master/doc/PROTOCOL-HTTP2.md
import http2, { type ClientHttp2Session, type IncomingHttpHeaders } from 'node:http2';
import type { Socket } from 'node:net';
import { type Attempt, SocketSender } from './sender';

const IDLE_SESSION_MS = 60_000;
/** `grpc-timeout` has room for eight digits. */
const MAX_TIMEOUT_MS = 99_999_999;

interface Channel {
  readonly session: ClientHttp2Session;
  readonly socket: Socket;
  calls: number;
}

export class GrpcSender extends SocketSender {
  #channel: Promise<Channel> | undefined;

  protected async exchange(attempt: Attempt, body: Uint8Array = new Uint8Array()): Promise<void> {
    const { headers, grpcMethod, gzip, timeoutMs } = this.destination;
    const channel = await (this.#channel ??= this.#connect());
    const { session, socket } = channel;
    if (attempt.isOver) return;
    const stream = session.request({
      ...headers,
      ':method': 'POST',
      ':path': grpcMethod,
      te: 'trailers',
      'grpc-timeout': `${Math.min(Math.ceil(timeoutMs), MAX_TIMEOUT_MS)}m`,
      'grpc-accept-encoding': 'identity,gzip',
      ...(gzip && { 'grpc-encoding': 'gzip' }),
    });
    channel.calls++;
    attempt.hasLeft = () => stream.writableFinished;
    attempt.cancel = () => {
      // The connection may be dead. Its other calls run on, and later ones get a new one.
      if (!session.closed && !session.destroyed) this.#channel = undefined;
      session.close();
      stream.destroy();
    };
    const onHeaders = (received: IncomingHttpHeaders): void => {
      const status = Number(received[':status'] ?? 200);
      const goesOn = status === 200 && (received['content-type'] ?? '').startsWith('application/grpc');
      if ('grpc-status' in received || !goesOn) attempt.head = { status, headers: { ...received } };
    };
    stream.on('response', onHeaders).on('trailers', onHeaders).on('data', attempt.receive);
    stream.on('end', () => attempt.head && attempt.end()).on('error', attempt.end);
    stream.on('close', () => {
      attempt.end();
      if (--channel.calls === 0 && session.closed) socket.destroy();
    });
    const prefix = Buffer.from([gzip ? 1 : 0, 0, 0, 0, 0]);
    prefix.writeUInt32BE(body.length, 1);
    stream.end(Buffer.concat([prefix, body]));
  }

  #connect(): Promise<Channel> {
    const { url, timeoutMs } = this.destination;
    const forget = (): void => {
      if (this.#channel === opening) this.#channel = undefined;
    };
    const opening = this.connector.open({ ALPNProtocols: ['h2'] }).then((socket) => {
      const authority = url.startsWith('unix:') ? 'http://localhost' : url;
      const session = http2.connect(authority, { createConnection: () => socket });
      session.on('error', forget).on('goaway', forget).on('close', forget);
      session.setTimeout(Math.max(IDLE_SESSION_MS, timeoutMs), () => {
        forget();
        socket.destroy();
      });
      return { session, socket, calls: 0 };
    });
    opening.catch(forget);
    return opening;
  }
}
