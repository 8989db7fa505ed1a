import { judgeGrpcError } from './grpc-status';
import { fieldsOf, judgeError, judgeStatus } from './outcome';
import type { Verdict } from './verdict';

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
      ? judgeGrpcError(code)
      : undefined;
  return (
    grpc ??
    judgeError(error) ?? {
      outcome: 'server_error',
      errorType: textLike(SHORT_CODE, code) ?? textLike(CLASS_NAME, name) ?? '_OTHER',
    }
  );
}
