import type { CallFailure, CallRecord } from '../capture/call-record';
import { judgeGrpcStatus } from './grpc-status';
import type { Verdict } from './verdict';

interface ErrorFields {
  readonly name?: unknown;
  readonly code?: unknown;
  readonly message?: unknown;
  readonly cause?: unknown;
}

const CANCELLED: Verdict = { outcome: 'cancelled' };
const MAX_CAUSE_DEPTH = 4;
const PROXY_WANTS_CREDENTIALS = 407;

const TIMEOUT_CODE = /^(?:E[A-Z]{0,12}TIMEDOUT|(?:UND_)?ERR_[A-Z0-9_]{0,30}TIMEOUT)$/;
const CANCEL_CODE = /^(?:ABORT_ERR|ERR_CANCELED|UND_ERR_(?:ABORT|ABORTED|DESTROYED|CLOSED))$/;
/** With these undici's handlers abort a reply that they do not like. */
const REJECTED_REPLY_CODE = /^UND_ERR_(?:REQ_RETRY|RESPONSE|RESPONSE_STATUS_CODE)$/;
const NETWORK_CODE =
  /^(?:E(?:CONN|HOST|NET|ADDR|AI_|NOT|PROTO)[A-Z]{0,12}|EPIPE|EACCES|EMFILE|EPERM|(?:UND_ERR|HPE|ERR_(?:SSL|OSSL|TLS|HTTP2|SOCKET|PROXY)|UNABLE_TO)_[A-Z0-9_/]{1,50}|[A-Z_]{0,30}CERT[A-Z_]{0,30})$/;

export function fieldsOf(error: unknown): ErrorFields {
  return typeof error === 'object' && error !== null ? error : {};
}

/** The first answer that `read` gives for an error or one of its causes. */
function inCauses<T>(error: unknown, read: (fields: ErrorFields) => T | undefined): T | undefined {
  for (let depth = 0; depth < MAX_CAUSE_DEPTH && error; depth++) {
    const fields = fieldsOf(error);
    const found = read(fields);
    if (found !== undefined) return found;
    error = fields.cause;
  }
  return undefined;
}

function codeLike(pattern: RegExp, { code }: ErrorFields): string | undefined {
  return typeof code === 'string' && pattern.test(code) ? code : undefined;
}

function timeoutType(fields: ErrorFields): string | undefined {
  const { name, code, message } = fields;
  // axios reports its own timeout as an aborted connection.
  if (code === 'ECONNABORTED' && (name === 'AxiosError' || /timeout/i.test(String(message)))) return code;
  return (
    codeLike(TIMEOUT_CODE, fields) ??
    (typeof name === 'string' && name.endsWith('TimeoutError') ? 'TimeoutError' : undefined)
  );
}

function networkType(fields: ErrorFields): string | undefined {
  // This one only says that the session ended before the stream began. Its cause says why.
  if (fields.code === 'ERR_HTTP2_STREAM_CANCEL') return undefined;
  if (codeLike(REJECTED_REPLY_CODE, fields)) return undefined;
  return codeLike(NETWORK_CODE, fields) ?? (fields.name === 'HTTPParserError' ? fields.name : undefined);
}

function isCancellation(fields: ErrorFields): boolean {
  return fields.name === 'AbortError' || codeLike(CANCEL_CODE, fields) !== undefined;
}

/** What an error says of itself, or undefined when it is no timeout, cancellation or network fault. */
export function judgeError(error: unknown): Verdict | undefined {
  const timeout = inCauses(error, timeoutType);
  if (timeout) return { outcome: 'timeout', errorType: timeout };
  if (isCancellation(fieldsOf(error))) return CANCELLED;
  const errorType = inCauses(error, networkType);
  return errorType ? { outcome: 'network_error', errorType } : undefined;
}

export function judgeStatus(status: number, throttled: boolean): Verdict {
  if (throttled)
    return { outcome: 'rate_limited', errorType: status < 400 ? 'rate_limited' : String(status) };
  if (status < 400) return { outcome: 'success' };
  return { outcome: status < 500 ? 'client_error' : 'server_error', errorType: String(status) };
}

function judgeFailure({ error, endedBy }: CallFailure): Verdict {
  const verdict = judgeError(error);
  if (verdict?.outcome === 'timeout') return verdict;
  if (endedBy === 'timeout') return { outcome: 'timeout', errorType: 'TimeoutError' };
  if (endedBy === 'network')
    return { outcome: 'network_error', errorType: inCauses(error, networkType) ?? '_OTHER' };
  // A caller may abort with any value as the reason, whereas the network's errors are known by their codes.
  if (endedBy !== 'caller' && verdict?.outcome === 'network_error') return verdict;
  return CANCELLED;
}

/** How a call ended, by its status and by what its transport saw. */
export function judgeCall({ reply, trailer, failure, unfinished }: CallRecord, throttled: boolean): Verdict {
  if (unfinished) return CANCELLED;
  if (!reply) return judgeFailure(failure ?? { endedBy: 'network' });
  if (reply.status === PROXY_WANTS_CREDENTIALS)
    return { outcome: 'network_error', errorType: String(reply.status) };
  // This is the server's last word, whatever became of the stream after it.
  const grpcStatus =
    reply.status === 200 ? (trailer?.('grpc-status') ?? reply.header('grpc-status')) : undefined;
  if (grpcStatus !== undefined) return judgeGrpcStatus(grpcStatus);
  const byFailure = failure && judgeFailure(failure);
  // Clients discard the body of a redirect or an error as a matter of course, and that hides nothing.
  const discarded = byFailure?.outcome === 'cancelled' && reply.status >= 300;
  return byFailure && !discarded ? byFailure : judgeStatus(reply.status, throttled);
}
