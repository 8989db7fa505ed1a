import type { Quota, RateLimit } from '../base/vendor-call';
import type { Vendor } from '../vendors/catalog';
import {
  ENVOY_TIME,
  KONG_TIME,
  quotaHeaders,
  RAILS_TIME,
  type Dialect,
  type QuotaSource,
  type ServerTimeHeader,
} from '../vendors/dialect';
import type { HeaderReader } from './header-reader';
import { parseCount, parseDate, parseDecimal, parseElapsed, parseReset } from './header-values';
import { hasResetInMs, readTightestQuota, tighter } from './quota';

export interface ReplySignals {
  readonly rateLimit?: RateLimit;
  /** The outcome is `rate_limited`. */
  readonly throttled: boolean;
  readonly serverMs?: number;
  readonly deprecated?: boolean;
  /** Epoch milliseconds. */
  readonly sunsetAt?: number;
}

const COMMON_DIALECT: Dialect = {};
const COMMON_REQUESTS: readonly QuotaSource[] = [
  quotaHeaders('x-ratelimit-*', 'x-ratelimit-reset-after'),
  quotaHeaders('x-rate-limit-*'),
  quotaHeaders('ratelimit-*'),
  quotaHeaders('x-ratelimit-*-requests'),
  quotaHeaders('x-ratelimit-requests-*'),
  'ietf',
];
const COMMON_TOKENS: readonly QuotaSource[] = [quotaHeaders('x-ratelimit-*-tokens')];
const COMMON_SERVER_TIMES: readonly ServerTimeHeader[] = [
  ENVOY_TIME,
  KONG_TIME,
  { header: 'openai-processing-ms', unit: 'ms' },
  RAILS_TIME,
  { header: 'x-response-time' },
];
const RETRY_AFTER_MS = ['retry-after-ms', 'x-ms-retry-after-ms', 'x-amz-retry-after'];
const WHOLE_REQUEST_METRIC = /^(?:total|processing|gfet4t7|x-originResponse) ?;/;

const MAX_BUCKETS = 50;
const BUCKET_NAME = /^[a-z\d_.-]{1,64}$/;
const MAX_SERVER_MS = 864e5;
const MAX_SERVER_TIMING_LENGTH = 2048;
const bucketsByDialect = new WeakMap<Dialect, Map<string, string>>();

/**
 * Reads the headers that the vendor's dialect names. `now` is the epoch ms at which they arrived.
 * `throttledByCode` says that the vendor's error code means throttling, whatever the status.
 */
export function readReply(
  vendor: Vendor,
  status: number,
  header: HeaderReader,
  now: number,
  throttledByCode = false,
): ReplySignals {
  const dialect = vendor.dialect ?? COMMON_DIALECT;
  const throttled = throttledByCode || status === 429 || isOtherThrottling(dialect, status, header);
  const sunset = header('sunset');
  return {
    rateLimit: readRateLimit(dialect, header, now, throttled),
    throttled,
    serverMs: readServerMs(dialect, header),
    deprecated: isDeprecated(dialect, header) || undefined,
    sunsetAt: sunset === undefined ? undefined : parseDate(sunset),
  };
}

function isOtherThrottling({ throttling }: Dialect, status: number, header: HeaderReader): boolean {
  if (throttling?.status !== status) return false;
  if (throttling.whenZero === undefined || header('retry-after') !== undefined) return true;
  return throttling.whenZero.some((name) => parseCount(header(name)) === 0);
}

function readRateLimit(
  dialect: Dialect,
  header: HeaderReader,
  now: number,
  throttled: boolean,
): RateLimit | undefined {
  const unitMs = dialect.resetUnitFrom?.some((quota) => hasResetInMs(quota, header)) ? 1 : 1000;
  let requests = readTightestQuota(dialect.requests ?? COMMON_REQUESTS, header, now, unitMs);
  if (dialect.otherScopes)
    for (const other of dialect.otherScopes)
      requests = tighter(requests, readTightestQuota(other.requests, header, now, unitMs));
  const tokenSources = dialect.tokens ?? (dialect.requests ? undefined : COMMON_TOKENS);
  const tokens =
    (tokenSources && readTightestQuota(tokenSources, header, now, unitMs)) ??
    (dialect.fallbackTokens && readTightestQuota(dialect.fallbackTokens, header, now, unitMs));
  if (throttled && requests?.resetAt === undefined) requests = withRetryAfter(requests, header, now);
  if (requests === undefined && tokens === undefined) return undefined;
  return { requests, tokens, bucket: readBucket(dialect, header) };
}

function withRetryAfter(quota: Quota | undefined, header: HeaderReader, now: number): Quota | undefined {
  let resetAt: number | undefined;
  for (const name of RETRY_AFTER_MS) resetAt ??= parseReset(header(name), now, 1);
  resetAt ??= parseReset(header('retry-after'), now);
  return resetAt === undefined ? quota : { limit: quota?.limit, remaining: quota?.remaining, resetAt };
}

/** A bucket becomes a metric label, so a vendor has a bounded number of them. */
function readBucket(dialect: Dialect, header: HeaderReader): string | undefined {
  const name = dialect.bucket && header(dialect.bucket);
  if (name === undefined) return undefined;
  let buckets = bucketsByDialect.get(dialect);
  if (buckets === undefined) bucketsByDialect.set(dialect, (buckets = new Map()));
  const known = buckets.get(name);
  if (known !== undefined || !BUCKET_NAME.test(name)) return known;
  if (buckets.size >= MAX_BUCKETS - 1) return 'other';
  // A copy, because the value may be a slice that keeps all the headers alive.
  const copy = Buffer.from(name).toString();
  buckets.set(copy, copy);
  return copy;
}

function readServerMs(dialect: Dialect, header: HeaderReader): number | undefined {
  let ms = dialect.serverTime && readServerTime(dialect.serverTime, header);
  ms ??= parseServerTiming(header('server-timing'));
  if (dialect.requests === undefined)
    for (const source of COMMON_SERVER_TIMES) ms ??= readServerTime(source, header);
  return ms !== undefined && ms <= MAX_SERVER_MS ? ms : undefined;
}

function readServerTime({ header: name, unit }: ServerTimeHeader, header: HeaderReader): number | undefined {
  return parseElapsed(header(name), unit);
}

/** Only a metric that stands for the whole request counts; `db;dur=5` is a part of it. */
function parseServerTiming(value: string | undefined): number | undefined {
  if (value === undefined || value.length > MAX_SERVER_TIMING_LENGTH) return undefined;
  const whole = value.split(',').find((metric) => WHOLE_REQUEST_METRIC.test(metric.trim()));
  return whole === undefined ? undefined : parseDecimal(/; ?dur=([^;]*)/.exec(whole)?.[1]);
}

function isDeprecated({ deprecation }: Dialect, header: HeaderReader): boolean {
  const standard = header('deprecation');
  if (standard !== undefined) {
    if (/^(?:@-?\d+|true|\?1)(?:,|$)/i.test(standard.trim()) || parseDate(standard) !== undefined)
      return true;
  }
  const own = deprecation && header(deprecation.header);
  return own !== undefined && deprecation!.pattern.test(own);
}
