import type { CallRecord, OutgoingRequest } from '../capture/call-record';
import { MIN_STALL_MS, type VendorCall } from '../base/vendor-call';
import type { Endpoint } from '../vendors/catalog';
import type { BodyReading } from './bodies/body-reader';
import { isEventStream } from './event-stream';
import { isExpectedReply } from './expected-reply';
import { judgeCodes, readErrorCode } from './fault-codes';
import { knownMethod } from './known-method';
import { findLongPoll } from './long-poll';
import { readOperation } from './operation';
import { judgeCall } from './outcome';
import { followsRedirect } from './redirects';
import { readReply } from './reply';
import type { Verdict } from './verdict';

/** What is known when a call begins. */
export interface CallStart {
  readonly request: OutgoingRequest;
  readonly endpoint: Endpoint;
  /** Epoch milliseconds. */
  readonly startTime: number;
  readonly resendCount: number | undefined;
}

const SUCCESS: Verdict = { outcome: 'success' };
const ENDED_EARLY: Verdict = { outcome: 'network_error', errorType: 'stream_ended_early' };

/** The time that the vendor owns up to is its own, also where our loop was blocked meanwhile. */
function ownStall({ stallMs, startedAt, endedAt }: CallRecord, serverMs = 0): number | undefined {
  const ours = Math.min(stallMs ?? 0, endedAt - startedAt - serverMs);
  return ours >= MIN_STALL_MS ? ours : undefined;
}

/** A stream's own events say more of its end than its transport does. */
function judgeEnd(seen: Verdict, { unread }: CallRecord, body: BodyReading | undefined): Verdict {
  // An SDK that stops at a stream's last event aborts just as a `break` does.
  if (seen.outcome === 'cancelled' && body?.whole) return SUCCESS;
  return seen.outcome === 'success' && body?.lacksEnd && !unread ? ENDED_EARLY : seen;
}

/** Of a stream that is meant to stay open, neither how long it lasted nor how it ended says anything of the vendor. */
function upToOpening(record: CallRecord): CallRecord {
  const { reply } = record;
  if (reply?.status !== 200 || !isEventStream(reply)) return record;
  return { ...record, endedAt: reply.at, failure: undefined, stallMs: undefined };
}

export function describeCall(start: CallStart, whole: CallRecord, body?: BodyReading): VendorCall {
  const { request, endpoint, startTime, resendCount } = start;
  const asked = readOperation(request, endpoint, body?.formAction);
  const operation = asked?.operation ?? body?.names.operation;
  const record = findLongPoll(request, endpoint, operation)?.endsWhenOpen ? upToOpening(whole) : whole;
  const { reply, connection, startedAt } = record;
  const { vendor } = endpoint;
  const ttfbMs = reply && reply.at - startedAt;
  const byCode = reply && judgeCodes(vendor, reply, body);
  const replyTime = Math.round(startTime + (ttfbMs ?? 0));
  const signals =
    reply && readReply(vendor, reply.status, reply.header, replyTime, byCode?.outcome === 'rate_limited');
  const seen = judgeCall(record, signals?.throttled ?? false);
  const { outcome, errorType } = byCode ?? judgeEnd(seen, record, body);
  const expected =
    errorType !== undefined &&
    reply !== undefined &&
    outcome !== 'timeout' &&
    outcome !== 'network_error' &&
    isExpectedReply(request, endpoint, operation, reply);
  const failed = errorType !== undefined && !expected;
  const isErrorReply = failed && reply !== undefined && errorType === String(reply.status);
  const firstEventAt = body?.firstEventAt;

  return {
    vendor: vendor.name,
    template: endpoint.template,
    operation,
    service: asked?.service,
    graphql: body?.names.graphql,
    mcpMethod: body?.names.mcpMethod,
    toolName: body?.names.toolName,
    requestModel: body?.names.requestModel,
    responseModel: body?.names.responseModel,
    genAi: body?.model?.genAi,
    tokens: body?.model?.tokens,
    finishReasons: body?.model?.finishReasons,
    streamed: firstEventAt !== undefined || (reply && isEventStream(reply)) || undefined,
    method: knownMethod(request.method),
    scheme: request.destination.scheme,
    address: endpoint.address,
    port: request.destination.port,
    startTime,
    durationMs: record.endedAt - startedAt,
    status: reply?.status,
    outcome,
    failed,
    errorType: failed ? errorType : undefined,
    errorCode: isErrorReply ? readErrorCode(vendor, reply, body) : undefined,
    coldStart: connection?.coldStart,
    resendCount: followsRedirect(request, record) ? undefined : resendCount,
    timing: {
      queueMs: connection?.queueMs,
      dnsMs: connection?.dnsMs,
      tcpMs: connection?.tcpMs,
      tlsMs: connection?.tlsMs,
      ttfbMs,
      firstChunkMs: firstEventAt === undefined ? undefined : firstEventAt - startedAt,
      serverMs: signals?.serverMs,
      stallMs: ownStall(record, signals?.serverMs),
    },
    rateLimit: signals?.rateLimit,
    deprecated: signals?.deprecated,
    sunsetAt: signals?.sunsetAt,
  };
}
