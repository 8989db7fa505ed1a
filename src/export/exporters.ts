// The SDK's exporters retry only within their timeout, hold the process meanwhile, and keep to themselves what a
// reply says. So these take its settings and its encoders, and do their own sending.
import {
  convertLegacyHttpOptions,
  getSharedConfigurationFromEnvironment,
} from '@opentelemetry/otlp-exporter-base/node-http';
import {
  type ISerializer,
  JsonMetricsSerializer,
  JsonTraceSerializer,
  ProtobufMetricsSerializer,
  ProtobufTraceSerializer,
} from '@opentelemetry/otlp-transformer';
import type { ResourceMetrics } from '@opentelemetry/sdk-metrics';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';
import { warnOnce } from '../base/warn';
import { type Signal, otlpVariableName, positiveNumber, variable } from '../config/destinations';
import { HttpTransport } from './http-transport';
import type { Exporter, Transport } from './transport';
import { encodeForZipkin } from './zipkin';

const PROTOCOLS = ['http/protobuf', 'http/json', 'grpc'];

interface OtlpReply {
  partialSuccess?: { rejectedSpans?: number | string; rejectedDataPoints?: number | string };
}

interface Serializers<Items> {
  readonly protobuf: ISerializer<Items, OtlpReply>;
  readonly json: ISerializer<Items, OtlpReply>;
}

function protocolOf(signal: Signal): string {
  const name = otlpVariableName(signal, 'PROTOCOL');
  const protocol = variable(name) ?? 'http/protobuf';
  if (PROTOCOLS.includes(protocol)) return protocol;
  warnOnce(`${name} must be one of ${PROTOCOLS.join(', ')}, so http/protobuf is used.`);
  return 'http/protobuf';
}

/** The shorter of the exporter's timeout and that of what feeds it, of those that are set. */
function timeoutOf(signal: Signal, exportersMs?: number): number | undefined {
  const feedersMs = positiveNumber(
    signal === 'traces' ? 'OTEL_BSP_EXPORT_TIMEOUT' : 'OTEL_METRIC_EXPORT_TIMEOUT',
  );
  // By itself the feeder's can only shorten an attempt: its usual 30 s must not make an exit wait.
  if (exportersMs === undefined) return feedersMs !== undefined && feedersMs < 4000 ? feedersMs : undefined;
  return Math.min(exportersMs, feedersMs ?? Infinity);
}

function otlpExporter<Items>(signal: Signal, { protobuf, json }: Serializers<Items>): Exporter<Items> {
  const protocol = protocolOf(signal);
  const inJson = protocol === 'http/json';
  const identifier = signal.toUpperCase();
  const timeoutMs = timeoutOf(signal, getSharedConfigurationFromEnvironment(identifier).timeoutMillis);
  const encode = (items: Items): Uint8Array =>
    (inJson ? json : protobuf).serializeRequest(items) ?? new Uint8Array();

  function rejectedIn(reply: Buffer, contentType = ''): number {
    try {
      const reader =
        contentType.includes('json') || (inJson && !contentType.includes('proto')) ? json : protobuf;
      const { rejectedSpans, rejectedDataPoints } = reader.deserializeResponse(reply).partialSuccess ?? {};
      return Math.max(0, Math.trunc(Number(rejectedSpans ?? rejectedDataPoints))) || 0;
    } catch {
      // Some backends answer with a word of their own.
      return 0;
    }
  }

  let transport: Transport;
  if (protocol === 'grpc') {
    const { grpcTransport }: typeof import('./grpc-transport') = require('#grpc');
    transport = grpcTransport(signal, timeoutMs, rejectedIn);
  } else {
    const { url, headers, agentFactory, compression } = convertLegacyHttpOptions(
      {},
      identifier,
      `v1/${signal}`,
      {
        'content-type': inJson ? 'application/json' : 'application/x-protobuf',
      },
    );
    const gzip = compression === 'gzip';
    transport = new HttpTransport({ url, timeoutMs, gzip, headers, newAgent: agentFactory, rejectedIn });
  }
  return Object.assign(transport, { encode });
}

function zipkinExporter(): Exporter<ReadableSpan[]> {
  const transport = new HttpTransport({
    url: variable('OTEL_EXPORTER_ZIPKIN_ENDPOINT') ?? 'http://localhost:9411/api/v2/spans',
    timeoutMs: timeoutOf('traces', positiveNumber('OTEL_EXPORTER_ZIPKIN_TIMEOUT')),
    headers: () => Promise.resolve({ 'content-type': 'application/json' }),
  });
  return Object.assign(transport, { encode: encodeForZipkin });
}

export const spanExporter = (name: string): Exporter<ReadableSpan[]> =>
  name === 'zipkin'
    ? zipkinExporter()
    : otlpExporter('traces', { protobuf: ProtobufTraceSerializer, json: JsonTraceSerializer });

export const metricExporter = (): Exporter<ResourceMetrics> =>
  otlpExporter('metrics', { protobuf: ProtobufMetricsSerializer, json: JsonMetricsSerializer });
