import type { OutgoingRequest } from '../capture/call-record';
import type { Endpoint } from '../vendors/catalog';
import type { LongPoll } from '../vendors/traits';
import { fitsPattern } from './call-pattern';

/** It goes by the request alone, so it also knows a call that never got its reply. */
export function findLongPoll(
  request: OutgoingRequest,
  { vendor, template }: Endpoint,
  operation: string | undefined,
): LongPoll | undefined {
  return vendor.longPolls?.find(
    (poll) =>
      fitsPattern(poll, request.method, template, operation) &&
      (poll.accept === undefined || request.header('accept')?.includes(poll.accept)),
  );
}
