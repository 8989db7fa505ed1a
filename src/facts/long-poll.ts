import type { VendorCall } from '../base/vendor-call';
import { fitsPattern } from './call-pattern';
import type { CallStart } from './describe-call';

/** It goes by the request alone, so it also knows a call that never got its reply. */
export function isLongPoll({ request, endpoint }: CallStart, call: VendorCall): boolean {
  const { longPolls } = endpoint.vendor;
  if (longPolls === undefined) return false;
  return longPolls.some(
    (poll) =>
      fitsPattern(poll, call.method, call.template, call.operation) &&
      (poll.accept === undefined || request.header('accept')?.includes(poll.accept)),
  );
}
