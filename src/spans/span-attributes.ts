import type { Attributes, AttributeValue } from '@opentelemetry/api';
import * as names from '../base/attributes';
import type { VendorCall } from '../base/vendor-call';

/** The part of a call that is known before it is made. */
export type CallIdentity = Pick<
  VendorCall,
  'vendor' | 'template' | 'operation' | 'service' | 'method' | 'scheme' | 'address' | 'port'
>;

export interface AttributeSink {
  setAttribute(key: string, value: AttributeValue): unknown;
}

export function spanName({ method, template, service, operation }: CallIdentity): string {
  if (service !== undefined && operation !== undefined) return `${service}.${operation}`;
  if (method === undefined) return template;
  return `${method === '_OTHER' ? 'HTTP' : method} ${template}`;
}

export function templateUrl({ scheme, address, port, template }: CallIdentity): string | undefined {
  if (scheme === undefined || address === undefined) return undefined;
  const host = address.includes(':') ? `[${address}]` : address;
  const usualPort = port === undefined || port === (scheme === 'https' ? 443 : 80);
  return usualPort ? `${scheme}://${host}${template}` : `${scheme}://${host}:${port}${template}`;
}

/** What a sampler is shown. */
export function samplingAttributes(call: CallIdentity): Attributes {
  const { vendor, template, method, address, port } = call;
  if (method === undefined) return { [names.ATTR_APIDEPTH_VENDOR]: vendor, 'url.template': template };
  return {
    [names.ATTR_APIDEPTH_VENDOR]: vendor,
    'url.template': template,
    'http.request.method': method,
    'server.address': address,
    'server.port': port,
    'url.full': templateUrl(call),
  };
}

function put(sink: AttributeSink, key: string, value: AttributeValue | undefined): void {
  if (value !== undefined) sink.setAttribute(key, value);
}

function putMs(sink: AttributeSink, key: string, value: number | undefined): void {
  if (value !== undefined) sink.setAttribute(key, Math.round(value * 1000) / 1000);
}

function writeModelCall(sink: AttributeSink, { genAi, tokens, finishReasons, timing }: VendorCall): void {
  put(sink, 'gen_ai.provider.name', genAi?.provider);
  put(sink, 'gen_ai.operation.name', genAi?.operation);
  put(sink, 'gen_ai.usage.input_tokens', tokens?.input);
  put(sink, 'gen_ai.usage.output_tokens', tokens?.output);
  put(sink, 'gen_ai.usage.cache_read.input_tokens', tokens?.cacheRead);
  put(sink, 'gen_ai.usage.cache_creation.input_tokens', tokens?.cacheWrite);
  put(sink, 'gen_ai.usage.reasoning.output_tokens', tokens?.reasoning);
  put(sink, 'gen_ai.response.finish_reasons', finishReasons?.slice());
  // In seconds.
  if (timing.firstChunkMs !== undefined)
    sink.setAttribute('gen_ai.response.time_to_first_chunk', Math.round(timing.firstChunkMs * 1000) / 1e6);
}

/** Writes every attribute but those of `samplingAttributes`. */
export function writeResult(sink: AttributeSink, call: VendorCall): void {
  const { timing, rateLimit } = call;
  put(sink, 'server.service.name', call.vendor);
  put(sink, 'peer.service', call.vendor);
  put(sink, 'http.response.status_code', call.status);
  put(sink, 'http.request.resend_count', call.resendCount);
  put(sink, 'error.type', call.errorType);
  put(sink, names.ATTR_APIDEPTH_ERROR_CODE, call.errorCode);
  put(sink, names.ATTR_APIDEPTH_REQUEST_ID, call.requestId);
  put(sink, names.ATTR_APIDEPTH_OUTCOME, call.outcome);
  put(sink, names.ATTR_APIDEPTH_COLD_START, call.coldStart);
  put(sink, names.ATTR_APIDEPTH_DEPRECATED, call.deprecated);
  put(sink, names.ATTR_APIDEPTH_SUNSET_AT, call.sunsetAt);
  putMs(sink, names.ATTR_APIDEPTH_TIMING_QUEUE_MS, timing.queueMs);
  putMs(sink, names.ATTR_APIDEPTH_TIMING_DNS_MS, timing.dnsMs);
  putMs(sink, names.ATTR_APIDEPTH_TIMING_TCP_MS, timing.tcpMs);
  putMs(sink, names.ATTR_APIDEPTH_TIMING_TLS_MS, timing.tlsMs);
  putMs(sink, names.ATTR_APIDEPTH_TIMING_TTFB_MS, timing.ttfbMs);
  putMs(sink, names.ATTR_APIDEPTH_TIMING_SERVER_MS, timing.serverMs);
  putMs(sink, names.ATTR_APIDEPTH_TIMING_STALL_MS, timing.stallMs);
  put(sink, names.ATTR_APIDEPTH_OPERATION, call.operation);
  put(sink, 'graphql.operation.name', call.graphql?.name);
  put(sink, 'graphql.operation.type', call.graphql?.type);
  put(sink, 'mcp.method.name', call.mcpMethod);
  put(sink, 'gen_ai.tool.name', call.toolName);
  put(sink, 'gen_ai.request.model', call.requestModel);
  put(sink, 'gen_ai.response.model', call.responseModel);
  put(sink, names.ATTR_APIDEPTH_COST_USD, call.costUsd);
  if (call.genAi) writeModelCall(sink, call);
  if (!rateLimit) return;

  const { requests, tokens, bucket } = rateLimit;
  put(sink, names.ATTR_APIDEPTH_RATELIMIT_LIMIT, requests?.limit);
  put(sink, names.ATTR_APIDEPTH_RATELIMIT_REMAINING, requests?.remaining);
  put(sink, names.ATTR_APIDEPTH_RATELIMIT_RESET_AT, requests?.resetAt);
  put(sink, names.ATTR_APIDEPTH_RATELIMIT_TOKENS_LIMIT, tokens?.limit);
  put(sink, names.ATTR_APIDEPTH_RATELIMIT_TOKENS_REMAINING, tokens?.remaining);
  put(sink, names.ATTR_APIDEPTH_RATELIMIT_TOKENS_RESET_AT, tokens?.resetAt);
  put(sink, names.ATTR_APIDEPTH_RATELIMIT_BUCKET, bucket);
}

export function spanAttributes(call: VendorCall): Attributes {
  const attributes = samplingAttributes(call);
  writeResult({ setAttribute: (key, value) => (attributes[key] = value) }, call);
  return attributes;
}
