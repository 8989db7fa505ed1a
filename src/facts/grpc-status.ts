import type { Verdict } from './verdict';

const UNKNOWN: Verdict = { outcome: 'server_error', errorType: 'UNKNOWN' };

/** By status code, from 0. */
const VERDICTS: readonly Verdict[] = [
  { outcome: 'success' },
  { outcome: 'cancelled' },
  UNKNOWN,
  { outcome: 'client_error', errorType: 'INVALID_ARGUMENT' },
  { outcome: 'timeout', errorType: 'DEADLINE_EXCEEDED' },
  { outcome: 'client_error', errorType: 'NOT_FOUND' },
  { outcome: 'client_error', errorType: 'ALREADY_EXISTS' },
  { outcome: 'client_error', errorType: 'PERMISSION_DENIED' },
  { outcome: 'rate_limited', errorType: 'RESOURCE_EXHAUSTED' },
  { outcome: 'client_error', errorType: 'FAILED_PRECONDITION' },
  { outcome: 'server_error', errorType: 'ABORTED' },
  { outcome: 'client_error', errorType: 'OUT_OF_RANGE' },
  { outcome: 'server_error', errorType: 'UNIMPLEMENTED' },
  { outcome: 'server_error', errorType: 'INTERNAL' },
  { outcome: 'server_error', errorType: 'UNAVAILABLE' },
  { outcome: 'server_error', errorType: 'DATA_LOSS' },
  { outcome: 'client_error', errorType: 'UNAUTHENTICATED' },
];

/** Judges the `grpc-status` that a server sent. As in gRPC's clients, one that is not defined is `UNKNOWN`. */
export function judgeGrpcStatus(status: string): Verdict {
  return VERDICTS[Number.parseInt(status, 10)] ?? UNKNOWN;
}

/** Judges the code of a client's error, which says `UNAVAILABLE` also when it reached no server. */
export function judgeGrpcError(code: number): Verdict | undefined {
  const verdict = code > 0 ? VERDICTS[code] : undefined;
  return verdict?.errorType === 'UNAVAILABLE' ? { ...verdict, outcome: 'network_error' } : verdict;
}
