import { AsyncLocalStorage } from 'node:async_hooks';
import { subscribe } from 'node:diagnostics_channel';
import type { Socket } from 'node:net';
import { Client, compressionAlgorithms, status } from '@grpc/grpc-js';
import { convertLegacyOtlpGrpcOptions } from '@opentelemetry/otlp-grpc-exporter-base/build/src/configuration/convert-legacy-otlp-grpc-options';
import { UNTRACED, withContext } from '../spans/shared-api';
import type { Signal } from '../config/destinations';
import type { Reply, Transport } from './transport';

/** A call keeps the process alive, so this leaves room for a last flush within the 5 s of an exit. */
const DEADLINE_MS = 3500;

const METHODS: Readonly<Record<Signal, string>> = {
  traces: '/opentelemetry.proto.collector.trace.v1.TraceService/Export',
  metrics: '/opentelemetry.proto.collector.metrics.v1.MetricsService/Export',
};
const RETRIED = new Set([status.CANCELLED, status.DEADLINE_EXCEEDED, status.ABORTED, status.UNAVAILABLE]);

// grpc-js never gives up a connect, not even when its channel is closed, and a pending one keeps the process alive
// for minutes. It has no hook for its sockets, so they are known by the call in whose course they are made.
const socketsOfCaller = new AsyncLocalStorage<Set<Socket>>();
subscribe('net.client.socket', (message) => {
  const sockets = socketsOfCaller.getStore();
  const { socket } = message as { socket: Socket };
  sockets?.add(socket.once('close', () => sockets.delete(socket)));
});

export function grpcTransport(
  signal: Signal,
  timeoutMs: number | undefined,
  rejectedIn: (reply: Buffer) => number,
): Transport {
  const { url, credentials, metadata, compression } = convertLegacyOtlpGrpcOptions({}, signal.toUpperCase());
  const options = {
    'grpc.default_compression_algorithm': compressionAlgorithms[compression === 'gzip' ? 'gzip' : 'identity'],
    'grpc.primary_user_agent': 'OTel-OTLP-Exporter-JavaScript',
    'grpc.use_local_subchannel_pool': 1,
  };
  const open = new Set<{ cancel(): void }>();
  const sockets = new Set<Socket>();
  let client: Client | undefined;
  const disconnect = (): void => {
    client?.close();
    client = undefined;
    for (const socket of sockets) socket.destroy();
  };

  const call = (body: Uint8Array, resolve: (reply: Reply) => void): void => {
    const request = (client ??= new Client(url, credentials(), options)).makeUnaryRequest(
      METHODS[signal],
      (bytes: Uint8Array) => Buffer.from(bytes),
      (reply) => reply,
      body,
      metadata(),
      { deadline: Date.now() + (timeoutMs ?? DEADLINE_MS) },
      (cause, reply) => {
        open.delete(request);
        if (!cause) return resolve({ rejected: reply ? rejectedIn(reply) : 0 });
        // Left open, the channel would go on connecting by a schedule of its own, of up to two minutes.
        if (open.size === 0) disconnect();
        const timedOut = cause.code === status.DEADLINE_EXCEEDED || cause.code === status.CANCELLED;
        const retry = RETRIED.has(cause.code);
        resolve({ cause: timedOut ? Object.assign(cause, { code: 'ETIMEDOUT' }) : cause, retry });
      },
    );
    open.add(request);
  };

  return {
    timeoutMs,
    send: (body) =>
      new Promise((resolve) =>
        withContext(UNTRACED, () => socketsOfCaller.run(sockets, call, body, resolve)),
      ),
    hangUp() {
      for (const request of open) request.cancel();
      disconnect();
    },
  };
}
