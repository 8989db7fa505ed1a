import type { VendorCall } from '../base/vendor-call';
import type { CallRecord } from '../capture/call-record';
import type { BodyReading } from './bodies/body-reader';
import type { CallNotes } from './call-notes';
import type { CallStart } from './describe-call';
import { readQuotaScope } from './quota-scope';

export function readNotes(
  start: CallStart,
  record: CallRecord,
  call: VendorCall,
  body: BodyReading | undefined,
): CallNotes {
  return { unfinished: record.unfinished, quota: readQuotaScope(start, record, call, body), ...body?.notes };
}
