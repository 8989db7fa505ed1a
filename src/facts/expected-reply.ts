import type { OutgoingRequest, Reply } from '../capture/call-record';
import type { Endpoint } from '../vendors/catalog';
import { fitsPattern } from './call-pattern';
import { credentialOf } from './credential';

const asksToSignIn = (request: OutgoingRequest, reply: Reply): boolean =>
  credentialOf(request) === undefined && reply.header('www-authenticate') !== undefined;

/** Whether the user's options or the vendor's protocol say that this status is no failure. */
export function isExpectedReply(
  request: OutgoingRequest,
  { vendor, template }: Endpoint,
  operation: string | undefined,
  reply: Reply,
): boolean {
  if (vendor.expectedStatuses.includes(reply.status)) return true;
  return (vendor.expectedReplies ?? []).some(
    (expected) =>
      expected.statuses.includes(reply.status) &&
      fitsPattern(expected, request.method, template, operation) &&
      (!expected.asksToSignIn || asksToSignIn(request, reply)),
  );
}
