import { fieldsOf, judgeError, judgeStatus, type Verdict } from './outcome';

const GRPC_VERDICTS: Readonly<Record<number, Verdict>> = {
  1: { outcome: 'cancelled' },
  2: { outcome: 'server_error', errorType: 'UNKNOWN' },
  3: { outcome: 'client_error', errorType: 'INVALID_ARGUMENT' },
  4: { outcome: 'timeout', errorType: 'DEADLINE_EXCEEDED' },
  5: { outcome: 'client_error', errorType: 'NOT_FOUND' },
  6: { outcome: 'client_error', errorType: 'ALREADY_EXISTS' },
  7: { outcome: 'client_error', errorType: 'PERMISSION_DENIED' },
  8: { outcome: 'rate_limited', errorType: 'RESOURCE_EXHAUSTED' },
  9: { outcome: 'client_error', errorType: 'FAILED_PRECONDITION' },
  10: { outcome: 'server_error', errorType: 'ABORTED' },
  11: { outcome: 'client_error', errorType: 'OUT_OF_RANGE' },
  12: { outcome: 'server_error', errorType: 'UNIMPLEMENTED' },
  13: { outcome: 'server_error', errorType: 'INTERNAL' },
  14: { outcome: 'network_error', errorType: 'UNAVAILABLE' },
  15: { outcome: 'server_error', errorType: 'DATA_LOSS' },
  16: { outcome: 'client_error', errorType: 'UNAUTHENTICATED' },
};

const SHORT_CODE = /^[A-Z][A-Z_]{1,39}$/;
const CLASS_NAME = /^[A-Za-z]{0,40}(?:Error|Exception)$/;

function isFailureStatus(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 400 && (value as number) < 600;
}

function textLike(pattern: RegExp, value: unknown): string | undefined {
  return typeof value === 'string' && pattern.test(value) ? value : undefined;
}

/** Judges what a client of any protocol has thrown. An error that says nothing of its cause counts against the vendor. */
export function judgeThrown(error: unknown): Verdict & { readonly status?: number } {
  const fields = fieldsOf(error) as Record<string, unknown>;
  const { code, name } = fields;
  const status = [fields.status, fields.statusCode].find(isFailureStatus);
  if (status) return { ...judgeStatus(status, status === 429), status };
  const grpc =
    typeof code === 'number' && ('details' in fields || 'metadata' in fields)
      ? GRPC_VERDICTS[code]
      : undefined;
  return (
    grpc ??
    judgeError(error) ?? {
      outcome: 'server_error',
      errorType: textLike(SHORT_CODE, code) ?? textLike(CLASS_NAME, name) ?? '_OTHER',
    }
  );
}
