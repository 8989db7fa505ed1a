import type { CallRecord, Destination, OutgoingRequest, Reply } from '../capture/call-record';
import { shortHash } from './short-hash';

const MAX_AWAITED = 100;
/** A client follows a redirect at once. A later request to the same URL is a call of its own. */
const FOLLOWED_WITHIN_MS = 5000;

/** The redirects that nobody has followed yet, oldest first. `target` is a hash of the URL, and `at` the reply's time. */
const awaited: { readonly target: number; readonly at: number }[] = [];

/**
 * Whether the request only follows a redirect. It then has the headers of the one before it, a retry's mark included.
 * Call it once for each request that has ended.
 */
export function followsRedirect({ destination }: OutgoingRequest, { startedAt, reply }: CallRecord): boolean {
  const follows = awaited.length > 0 && takeAwaited(destination, startedAt);
  if (reply && reply.status >= 300 && reply.status < 400) addAwaited(destination, reply);
  return follows;
}

function takeAwaited({ host, path }: Destination, startedAt: number): boolean {
  while (awaited[0] && startedAt - awaited[0].at > FOLLOWED_WITHIN_MS) awaited.shift();
  const own = shortHash([host, path]);
  const index = awaited.findIndex(({ target, at }) => target === own && at <= startedAt);
  if (index !== -1) awaited.splice(index, 1);
  return index !== -1;
}

function addAwaited({ scheme, host, path }: Destination, reply: Reply): void {
  const location = reply.header('location');
  const base = `${scheme}://${host}${path}`;
  if (location === undefined || !URL.canParse(location, base)) return;
  const { hostname, pathname, search } = new URL(location, base);
  if (awaited.length >= MAX_AWAITED) awaited.shift();
  awaited.push({ target: shortHash([hostname, pathname + search]), at: reply.at });
}
