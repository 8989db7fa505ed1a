// https://opentelemetry.io/docs/specs/otel/protocol/exporter/
import { parseKeyPairsIntoRecord } from '@opentelemetry/core';
import { warnOnce } from '../../base/warn';
import {
  type Signal,
  choice,
  otlpCertificates,
  otlpUrl,
  otlpVariableName,
  positiveNumber,
  variable,
} from '../../config/destinations';
import { CONNECT_MS, USER_AGENT } from '../connector';
import { PROXY_VARIABLES, type Proxy, proxyFor } from '../proxy';
import type { Destination } from '../sender';

const TIMEOUT_MS = 10_000;
const GRPC_METHODS: Readonly<Record<Signal, string>> = {
  traces: '/opentelemetry.proto.collector.trace.v1.TraceService/Export',
  metrics: '/opentelemetry.proto.collector.metrics.v1.MetricsService/Export',
};

/** `allowedMs` is the exporter's timeout, if it has one. That of what feeds it can only shorten an attempt. */
export function destinationAt(url: URL, type: string, signal: Signal, allowedMs?: number): Destination {
  const feedersMs = positiveNumber(
    signal === 'traces' ? 'OTEL_BSP_EXPORT_TIMEOUT' : 'OTEL_METRIC_EXPORT_TIMEOUT',
  );
  return {
    url: url.href,
    // Proxies and other tracers know an exporter's traffic by the second name.
    headers: { 'content-type': type, 'user-agent': `${USER_AGENT} OTel-OTLP-Exporter-JavaScript` },
    proxy: type === 'application/grpc' ? grpcProxyFor(url) : proxyFor(url),
    timeoutMs: Math.min(allowedMs ?? TIMEOUT_MS, feedersMs ?? Infinity),
    connectMs: allowedMs ?? CONNECT_MS,
  };
}

/** gRPC's own variables apply without TLS too. */
function grpcProxyFor(url: URL): Proxy | undefined {
  if (url.protocol === 'unix:') return undefined;
  const general = url.protocol === 'https:' ? PROXY_VARIABLES : ['https_proxy'];
  return proxyFor(url, ['grpc_proxy', ...general, 'http_proxy'], ['no_grpc_proxy']);
}

export function otlpDestination(signal: Signal, type: string, allowedMs?: number): Destination {
  const destination = destinationAt(otlpUrl(signal), type, signal, allowedMs);
  const { certificates, problems } = otlpCertificates(signal);
  problems.forEach(warnOnce);
  const given = ['OTEL_EXPORTER_OTLP_HEADERS', otlpVariableName(signal, 'HEADERS')]
    .flatMap((name) => Object.entries(parseKeyPairsIntoRecord(variable(name))))
    .map(([name, value]) => [name.toLowerCase(), value]);
  return {
    ...destination,
    headers: { ...Object.fromEntries(given), ...destination.headers },
    certificates,
    gzip: choice(otlpVariableName(signal, 'COMPRESSION'), ['none', 'gzip']) === 'gzip',
    grpcMethod: type === 'application/grpc' ? GRPC_METHODS[signal] : undefined,
  };
}
