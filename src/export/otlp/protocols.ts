// The SDK's exporters retry only within their timeout, hold the process meanwhile, and keep to themselves what a
// backend answers. So these take its encoders, and do their own sending.
import {
  type ISerializer,
  JsonMetricsSerializer,
  JsonTraceSerializer,
  ProtobufMetricsSerializer,
  ProtobufTraceSerializer,
} from '@opentelemetry/otlp-transformer';
import type { ResourceMetrics } from '@opentelemetry/sdk-metrics';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';
import {
  type Signal,
  otlpProtocol,
  otlpVariableName,
  positiveNumber,
  variable,
} from '../../config/destinations';
import type { Protocol } from '../exporter';
import { HttpSender } from '../http-sender';
import { destinationAt, otlpDestination } from './destination';
import { type RejectedIn, grpcReceipt, httpReceipt } from './receipts';
import { encodeForZipkin } from './zipkin';

const CONTENT_TYPES = {
  'http/protobuf': 'application/x-protobuf',
  'http/json': 'application/json',
  grpc: 'application/grpc',
};

type Serializer<Items> = ISerializer<
  Items,
  { partialSuccess?: { rejectedSpans?: number | string; rejectedDataPoints?: number | string } }
>;

function otlp<Items>(signal: Signal, protobuf: Serializer<Items>, json: Serializer<Items>): Protocol<Items> {
  const name = otlpProtocol(signal);
  const serializer = name === 'http/json' ? json : protobuf;
  const allowedMs = positiveNumber(otlpVariableName(signal, 'TIMEOUT'));
  const destination = otlpDestination(signal, CONTENT_TYPES[name], allowedMs);
  const rejectedIn: RejectedIn = (body, type) => {
    const reader = type.includes('json') ? json : type.includes('proto') ? protobuf : serializer;
    const { rejectedSpans, rejectedDataPoints } = reader.deserializeResponse(body).partialSuccess ?? {};
    return Math.max(0, Math.trunc(Number(rejectedSpans ?? rejectedDataPoints))) || 0;
  };
  const grpc: typeof import('../grpc-sender') | undefined = name === 'grpc' ? require('#grpc') : undefined;
  return {
    destination,
    allowedMs,
    sender: new (grpc?.GrpcSender ?? HttpSender)(destination),
    encode: (items) => serializer.serializeRequest(items) ?? new Uint8Array(),
    judge: (result) => (grpc ? grpcReceipt : httpReceipt)(result, rejectedIn),
  };
}

function zipkin(): Protocol<ReadableSpan[]> {
  const url = new URL(variable('OTEL_EXPORTER_ZIPKIN_ENDPOINT') ?? 'http://localhost:9411/api/v2/spans');
  const allowedMs = positiveNumber('OTEL_EXPORTER_ZIPKIN_TIMEOUT');
  const destination = destinationAt(url, 'application/json', 'traces', allowedMs);
  const sender = new HttpSender(destination);
  return { destination, allowedMs, sender, encode: encodeForZipkin, judge: httpReceipt };
}

export const spanProtocol = (name: string): Protocol<ReadableSpan[]> =>
  name === 'zipkin' ? zipkin() : otlp('traces', ProtobufTraceSerializer, JsonTraceSerializer);

export const metricProtocol = (): Protocol<ResourceMetrics> =>
  otlp('metrics', ProtobufMetricsSerializer, JsonMetricsSerializer);
