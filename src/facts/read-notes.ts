import type { VendorCall } from '../base/vendor-call';
import type { CallRecord } from '../capture/call-record';
import type { BodyReading } from './bodies/body-reader';
import type { CallNotes } from './call-notes';
import type { CallStart } from './describe-call';
import { findLongPoll } from './long-poll';
import { readQuotaScope } from './quota-scope';
import { readRequestId } from './request-id';
import { shortHash } from './short-hash';

export function readNotes(
  start: CallStart,
  record: CallRecord,
  call: VendorCall,
  body: BodyReading | undefined,
): CallNotes {
  const { vendor, kind, address } = start.endpoint;
  const { host } = start.request.destination;
  return {
    unfinished: record.unfinished,
    quota: readQuotaScope(start, record, call, body),
    kind: kind === undefined ? undefined : shortHash([kind]),
    tenant: address === host ? undefined : shortHash([host]),
    longPoll: findLongPoll(start.request, start.endpoint, call.operation) && true,
    requestId: record.reply && readRequestId(vendor, record.reply.header),
    ...body?.notes,
  };
}
