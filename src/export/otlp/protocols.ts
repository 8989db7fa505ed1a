// The SDK's exporters retry only within their timeout, hold the process meanwhile, and keep to themselves what a
// backend answers. So these take its encoders, and do their own sending.
import { diag } from '@opentelemetry/api';
import {
  type ISerializer,
  JsonMetricsSerializer,
  JsonTraceSerializer,
  ProtobufMetricsSerializer,
  ProtobufTraceSerializer,
} from '@opentelemetry/otlp-transformer';
import type { ResourceMetrics } from '@opentelemetry/sdk-metrics';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';
import { PACKAGE_NAME } from '../../base/version';
import {
  type Signal,
  otlpProtocol,
  otlpVariableName,
  positiveNumber,
  variable,
} from '../../config/destinations';
import type { Protocol } from '../exporter';
import { HttpSender } from '../http-sender';
import { DeliveryError, type Receipt } from '../receipt';
import type { Answer, Destination, Fault } from '../sender';
import { destinationAt, otlpDestination } from './destination';
import { type RejectedIn, grpcReceipt, httpReceipt, reasonIn } from './receipts';
import { encodeForZipkin } from './zipkin';

const CONTENT_TYPES = {
  'http/protobuf': 'application/x-protobuf',
  'http/json': 'application/json',
  grpc: 'application/grpc',
};

type Serializer<Items> = ISerializer<
  Items,
  {
    partialSuccess?: {
      rejectedSpans?: number | string;
      rejectedDataPoints?: number | string;
      errorMessage?: string;
    };
  }
>;

const MAX_REASON_CHARACTERS = 1000;

/** A backend's words may repeat a key that it was sent, or hold a terminal's control codes. */
function logReason({ headers }: Destination, what: string, reason: string): void {
  const { 'content-type': _type, 'user-agent': _agent, ...given } = headers;
  const secrets = Object.values(given).flatMap((value) => value.match(/\S{8,}/g) ?? []);
  const text = secrets.reduce((rest, secret) => rest.replaceAll(secret, '[hidden]'), reason);
  const plain = text
    .slice(0, MAX_REASON_CHARACTERS)
    .replace(/[\p{C}\p{Zl}\p{Zp}]+/gu, ' ')
    .trim();
  if (plain) diag.debug(`${PACKAGE_NAME}: The backend's reason for ${what}: ${plain}`);
}

function logged(destination: Destination, result: Answer | Fault, receipt: Receipt): Receipt {
  if (receipt instanceof DeliveryError && result.status !== undefined) {
    logReason(destination, receipt.message, reasonIn(result));
  }
  return receipt;
}

function otlp<Items>(signal: Signal, protobuf: Serializer<Items>, json: Serializer<Items>): Protocol<Items> {
  const name = otlpProtocol(signal);
  const serializer = name === 'http/json' ? json : protobuf;
  const allowedMs = positiveNumber(otlpVariableName(signal, 'TIMEOUT'));
  const destination = otlpDestination(signal, CONTENT_TYPES[name], allowedMs);
  const rejectedIn: RejectedIn = (body, type) => {
    const reader = type.includes('json') ? json : type.includes('proto') ? protobuf : serializer;
    const { rejectedSpans, rejectedDataPoints, errorMessage } =
      reader.deserializeResponse(body).partialSuccess ?? {};
    if (typeof errorMessage === 'string') logReason(destination, 'a partial success', errorMessage);
    return Math.max(0, Math.trunc(Number(rejectedSpans ?? rejectedDataPoints))) || 0;
  };
  const grpc: typeof import('../grpc-sender') | undefined = name === 'grpc' ? require('#grpc') : undefined;
  return {
    destination,
    allowedMs,
    sender: new (grpc?.GrpcSender ?? HttpSender)(destination),
    encode: (items) => serializer.serializeRequest(items) ?? new Uint8Array(),
    judge: (result) => logged(destination, result, (grpc ? grpcReceipt : httpReceipt)(result, rejectedIn)),
  };
}

function zipkin(): Protocol<ReadableSpan[]> {
  const url = new URL(variable('OTEL_EXPORTER_ZIPKIN_ENDPOINT') ?? 'http://localhost:9411/api/v2/spans');
  const allowedMs = positiveNumber('OTEL_EXPORTER_ZIPKIN_TIMEOUT');
  const destination = destinationAt(url, 'application/json', 'traces', allowedMs);
  const sender = new HttpSender(destination);
  return {
    destination,
    allowedMs,
    sender,
    encode: encodeForZipkin,
    judge: (result) => logged(destination, result, httpReceipt(result)),
  };
}

export const spanProtocol = (name: string): Protocol<ReadableSpan[]> =>
  name === 'zipkin' ? zipkin() : otlp('traces', ProtobufTraceSerializer, JsonTraceSerializer);

export const metricProtocol = (): Protocol<ResourceMetrics> =>
  otlp('metrics', ProtobufMetricsSerializer, JsonMetricsSerializer);
