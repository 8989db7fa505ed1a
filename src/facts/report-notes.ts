import type { VendorCall } from '../base/vendor-call';
import type { CallRecord } from '../capture/call-record';
import type { CallNotes } from './call-notes';
import type { CallStart } from './describe-call';
import { findLongPoll } from './long-poll';
import { readRequestId } from './request-id';
import { shortHash } from './short-hash';

/** What only the report and the option `requestIds` need. */
export function readReportNotes(start: CallStart, record: CallRecord, call: VendorCall): CallNotes {
  const { vendor, kind, address } = start.endpoint;
  const { host } = start.request.destination;
  return {
    unfinished: record.unfinished,
    kind: kind === undefined ? undefined : shortHash([kind]),
    tenant: address === host ? undefined : shortHash([host]),
    longPoll: findLongPoll(start.request, start.endpoint, call.operation) && true,
    requestId: record.reply && readRequestId(vendor, record.reply.header),
  };
}
