import type { Vendor } from '../vendors/catalog';
import type { HeaderReader } from './header-reader';
import { parseCount } from './header-values';

const MAX_RESEND_COUNT = 1000;
const MAX_KEY_LENGTH = 255;
const KEYS_PER_GENERATION = 2500;

/** Attempts so far by a hash of their key, in two generations so that forgetting the old ones costs nothing. */
let recentKeys = new Map<number, number>();
let olderKeys = new Map<number, number>();

/** How many attempts came before this one; undefined on the first. Call it once for each attempt, in order. */
export function readResendCount(vendor: Vendor, requestHeader: HeaderReader): number | undefined {
  const count = readCount(vendor, requestHeader);
  return count !== undefined && count > 0 && count <= MAX_RESEND_COUNT ? count : undefined;
}

function readCount({ dialect }: Vendor, header: HeaderReader): number | undefined {
  // Without a dialect, the host may be anyone's, Okta's under a custom domain included.
  const { retryCounter, retryKey } = dialect ?? { retryCounter: 'x-okta-retry-count' };
  return (
    parseCount((retryCounter && header(retryCounter)) ?? header('x-stainless-retry-count')) ??
    attemptsBefore(header('amz-sdk-request'), /\battempt=(\d+)/) ??
    attemptsBefore(header('x-goog-api-client'), /\bgccl-attempt-count\/(\d+)/) ??
    countRepeats(retryKey && header(retryKey))
  );
}

function attemptsBefore(value: string | undefined, attemptNumber: RegExp): number | undefined {
  const attempt = value === undefined ? undefined : parseCount(attemptNumber.exec(value)?.[1]);
  return attempt === undefined ? undefined : attempt - 1;
}

function countRepeats(key: string | undefined): number | undefined {
  if (!key || key.length > MAX_KEY_LENGTH) return undefined;
  const id = hash(key);
  const earlier = recentKeys.get(id) ?? olderKeys.get(id) ?? 0;
  if (recentKeys.size >= KEYS_PER_GENERATION) [olderKeys, recentKeys] = [recentKeys, new Map()];
  recentKeys.set(id, earlier + 1);
  return earlier;
}

/** 53 bits from two multiplicative hashes, so that the key itself is not kept. */
function hash(key: string): number {
  let low = 0x811c9dc5;
  let high = key.length;
  for (let index = 0; index < key.length; index++) {
    const code = key.charCodeAt(index);
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ code, 0x5bd1e995);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
