// https://opentelemetry.io/docs/specs/otlp/#failures
import { unescape } from 'node:querystring';
import { gunzipSync } from 'node:zlib';
import { DeliveryError, type Receipt, isWebPage, retryAfterMs, textOf } from '../receipt';
import type { Answer, Fault } from '../sender';
import { retryInfoMs, statusMessage } from './status';

const RETRIED_STATUSES = new Set([408, 429, 502, 503, 504]);
/** CANCELLED, DEADLINE_EXCEEDED, ABORTED, OUT_OF_RANGE, UNAVAILABLE and DATA_LOSS. */
const RETRIED_GRPC_CODES = new Set([1, 4, 10, 11, 14, 15]);
const RESOURCE_EXHAUSTED = 8;
const PASSING_FAULTS =
  /^(?:ECONN|EPIPE|ETIMEDOUT|EAI_AGAIN|ENOTFOUND|ENOENT|ENET|EHOST|EADDRNOTAVAIL|EMFILE|ERR_HTTP2_(?:ERROR|STREAM|SESSION|GOAWAY|INVALID_SESSION))/;
const HTTP_STATUS_OF_GRPC: Readonly<Record<number, number>> = { 7: 403, 8: 429, 12: 404, 14: 503, 16: 401 };

/** Reads how many items an accepted export has left out. */
export type RejectedIn = (body: Uint8Array, contentType: string) => number;

const failure = (cause: string, retry: boolean, details: Partial<DeliveryError>): DeliveryError =>
  new DeliveryError(cause, retry ? 'retry' : 'drop-batch', details);

export function httpReceipt(result: Answer | Fault, rejectedIn?: RejectedIn): Receipt {
  if (result.status === undefined) {
    const { code, detail } = result;
    return failure(code ?? detail ?? 'network error', !code || PASSING_FAULTS.test(code), { code });
  }
  const { status, headers, body } = result;
  if (status >= 300) {
    return failure(`HTTP ${status}`, RETRIED_STATUSES.has(status), {
      status,
      retryAfterMs: retryAfterMs(result),
    });
  }
  if (isWebPage(result)) return failure('a web page', false, { code: 'a web page' });
  try {
    return { rejected: (body && rejectedIn?.(body, headers['content-type'] ?? '')) ?? 0 };
  } catch {
    // Some backends answer with a word of their own.
    return { rejected: 0 };
  }
}

export function grpcReceipt(result: Answer | Fault, rejectedIn: RejectedIn): Receipt {
  if (result.status === undefined || result.status >= 300) return httpReceipt(result);
  const code = Number(result.headers['grpc-status']);
  if (Number.isNaN(code))
    return failure('not gRPC', false, { code: isWebPage(result) ? 'a web page' : 'HPE_' });
  if (code === 0) {
    return httpReceipt({ ...result, headers: {} }, (body) =>
      rejectedIn(
        body[0] ? gunzipSync(body.subarray(5), { maxOutputLength: 2 ** 20 }) : body.subarray(5),
        'proto',
      ),
    );
  }
  const delayMs = retryInfoMs(Buffer.from(String(result.headers['grpc-status-details-bin'] ?? ''), 'base64'));
  const retry = RETRIED_GRPC_CODES.has(code) || (code === RESOURCE_EXHAUSTED && delayMs !== undefined);
  return failure(`gRPC status ${code}`, retry, {
    status: HTTP_STATUS_OF_GRPC[code],
    code: code === 4 ? 'ETIMEDOUT' : `gRPC status ${code}`,
    retryAfterMs: delayMs,
  });
}

/** The backend's own words in a refusal. */
export function reasonIn({ headers, body = new Uint8Array() }: Answer): string {
  if ('grpc-status' in headers) return unescape(String(headers['grpc-message'] ?? ''));
  return (headers['content-type']?.includes('proto') && statusMessage(body)) || textOf(body);
}
