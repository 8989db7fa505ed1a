// Reads a call out of a foreign client span, under current or old attribute names.
import { type Context, SpanStatusCode } from '@opentelemetry/api';
import type { CallFailure, CallRecord, Destination, OutgoingRequest } from '../capture/call-record';
import { atAuthority, atUrl, logicalDestination } from '../capture/destination';
import { headerText } from '../capture/headers';
import type { HeaderReader } from '../facts/header-reader';
import { milliseconds, type SdkSpan } from './sdk-span';

/** A call that a foreign span may stand for. */
export interface Adopter {
  readonly request: OutgoingRequest;
  readonly parent: Context;
  /** A span that goes `elsewhere` than ours would is cleaned, but does not replace ours. */
  adopt(span: SdkSpan, elsewhere?: boolean): void;
}

// instrumentation-http puts the proxy's origin before the full URL that is a forward proxy's path.
const BEHIND_PROXY = /^https?:\/\/[^/]*?\/?(https?:\/\/.*)$/is;
const REFUSED_BY_CLIENT = /^(?:TypeError|RangeError|ERR_(?:INVALID|UNESCAPED|HTTP_INVALID|SOCKET_BAD)_\w+)$/;

function text({ attributes }: SdkSpan, ...keys: string[]): string | undefined {
  for (const key of keys) {
    const value = attributes[key];
    if (typeof value === 'number' || (typeof value === 'string' && value !== '')) return String(value);
  }
  return undefined;
}

function capturedHeaders({ attributes }: SdkSpan, side: 'request' | 'response'): HeaderReader {
  // A name that ends in `*` asks for all headers with that prefix.
  const valuesOf = (key: string): unknown => {
    if (!key.endsWith('*')) return attributes[key];
    const keys = Object.keys(attributes).filter((each) => each.startsWith(key.slice(0, -1)));
    return keys.flatMap((each) => attributes[each]).join(', ') || undefined;
  };
  const captured = (name: string): string | undefined =>
    headerText(valuesOf(`http.${side}.header.${name}`) as string | undefined);
  return (name) => captured(name) ?? captured(name.replaceAll('-', '_'));
}

function dialled(span: SdkSpan): Destination | undefined {
  const url = text(span, 'url.full', 'http.url', 'url');
  const fromUrl = url === undefined ? undefined : atUrl(BEHIND_PROXY.exec(url)?.[1] ?? url);
  if (fromUrl) return fromUrl;

  const host = text(span, 'server.address', 'net.peer.name', 'http.host', 'peer.hostname');
  if (host === undefined) return undefined;
  const scheme = text(span, 'url.scheme', 'http.scheme') === 'http' ? 'http' : 'https';
  const path = text(span, 'http.target', 'url.path') ?? (url?.startsWith('/') ? url : '/');
  const destination = atAuthority(scheme, /^[^[].*:.*:/.test(host) ? `[${host}]` : host, path);
  return { ...destination, port: Number(text(span, 'server.port', 'net.peer.port')) || destination.port };
}

export function foreignDestination(span: SdkSpan): Destination | undefined {
  const destination = dialled(span);
  return (
    destination &&
    logicalDestination(destination, text(span, 'http.host') ?? capturedHeaders(span, 'request')('host'))
  );
}

export const foreignMethod = (span: SdkSpan): string | undefined =>
  text(span, 'http.request.method', 'http.method');

export function foreignRequest(span: SdkSpan, destination: Destination): OutgoingRequest | undefined {
  const method = foreignMethod(span);
  if (method === undefined || method === 'CONNECT') return undefined;
  return { transport: 'http', destination, method, header: capturedHeaders(span, 'request') };
}

export function foreignResendCount(span: SdkSpan): number | undefined {
  return Number(text(span, 'http.request.resend_count', 'http.resend_count')) || undefined;
}

/** The error as far as the span describes it. Libraries differ in whether they record its name or its code. */
function recordedError(span: SdkSpan, status: number | undefined): object | undefined {
  const exception = span.events.find((event) => event.name === 'exception')?.attributes;
  const types = [exception?.['exception.type'], text(span, 'error.type'), text(span, 'http.error_name')]
    .filter((type) => type !== undefined && String(type) !== String(status))
    // A DOMException is recorded by its number.
    .map((type) => ({ 20: 'AbortError', 23: 'TimeoutError' })[Number(type)] ?? String(type));
  const message = exception?.['exception.message'] ?? span.status.message;
  return types.reduceRight<object | undefined>(
    (cause, type) => ({ name: type, code: type, message, cause }),
    undefined,
  );
}

/** Undefined when the client refused to make the request at all. */
export function foreignRecord(span: SdkSpan): CallRecord | undefined {
  const status = Number(text(span, 'http.response.status_code', 'http.status_code')) || undefined;
  const error = recordedError(span, status) as { name: string; message?: unknown } | undefined;
  if (status === undefined && error && REFUSED_BY_CLIENT.test(error.name) && error.message !== 'fetch failed')
    return undefined;

  const markedFailed = span.status.code === SpanStatusCode.ERROR;
  const brokeOff = status === undefined || (status < 400 && markedFailed);
  const cancelled = error
    ? /^(?:AbortError|ABORT_ERR|ERR_CANCELED|UND_ERR_ABORTED)$/.test(error.name)
    : !markedFailed;
  const failure: CallFailure | undefined = brokeOff
    ? { error, endedBy: cancelled ? 'caller' : 'network' }
    : undefined;
  const endedAt = milliseconds(span.duration);
  const reply =
    status === undefined ? undefined : { status, header: capturedHeaders(span, 'response'), at: endedAt };
  return { startedAt: 0, endedAt, reply, failure, unread: false };
}
