import type { Quota } from '../base/vendor-call';
import type { QuotaSource, RefillingQuota } from '../vendors/dialect';
import type { HeaderReader } from './header-reader';
import { parseCount, parseDecimal, parseReset } from './header-values';
import { readIetfQuotas } from './ietf-quotas';

const MAX_COMBINED_LENGTH = 512;

/** The quota that will run out first. */
export function readTightestQuota(
  sources: readonly QuotaSource[],
  header: HeaderReader,
  now: number,
  resetUnitMs: number,
): Quota | undefined {
  let tightest: Quota | undefined;
  for (const source of sources) {
    if (source === 'ietf') {
      for (const { limit, remaining, resetAt } of readIetfQuotas(header, now)) {
        tightest = tighter(tightest, toQuota(limit, remaining, resetAt));
      }
    } else if ('header' in source) {
      const value = header(source.header);
      if (value === undefined || value.length > MAX_COMBINED_LENGTH) continue;
      for (const each of source.header.endsWith('*') ? value.split(', ') : [value]) {
        tightest = tighter(tightest, readCombined(each, source.pattern, now));
      }
    } else {
      const limit = header(source.limit);
      const remaining = header(source.remaining);
      let resetAt: number | undefined;
      for (const name of source.reset) resetAt ??= parseReset(header(name), now, resetUnitMs);
      // Azure sends -1, -1 and a reset of 0 when it does not know.
      if (limit === '-1' && remaining === '-1' && resetAt === Math.round(now)) continue;
      tightest = tighter(tightest, toQuota(parseCount(limit), parseCount(remaining), resetAt));
    }
  }
  return tightest;
}

/** Whether the quota's reset makes sense only as ms: it outlasts the window, or is just the ms that a refill takes. */
export function hasResetInMs(quota: RefillingQuota, header: HeaderReader): boolean {
  const window = parseDecimal(header(quota.window));
  const reset = parseDecimal(header(quota.reset.at(-1)!));
  if (!window || !reset) return false;
  if (reset > window) return true;
  const limit = parseCount(header(quota.limit));
  const remaining = parseCount(header(quota.remaining));
  if (!limit || remaining === undefined) return false;
  return Math.abs(reset - ((limit - remaining) / limit) * window * 1000) < 1;
}

function readCombined(value: string, pattern: RegExp, now: number): Quota | undefined {
  const fields = pattern.exec(value)?.groups ?? {};
  const limit = parseCount(fields.limit);
  const used = parseCount(fields.used);
  const remaining =
    limit !== undefined && used !== undefined ? Math.max(0, limit - used) : parseCount(fields.remaining);
  return toQuota(limit, remaining, parseReset(fields.reset, now));
}

function toQuota(limit?: number, remaining?: number, resetAt?: number): Quota | undefined {
  if (limit === undefined && remaining === undefined && resetAt === undefined) return undefined;
  return { limit, remaining, resetAt };
}

export function tighter(a: Quota | undefined, b: Quota | undefined): Quota | undefined {
  if (a === undefined || b === undefined) return a ?? b;
  if (a.remaining !== b.remaining) return (a.remaining ?? Infinity) < (b.remaining ?? Infinity) ? a : b;
  // One quota under two spellings, each of which may lack a field.
  if (a.limit === b.limit || a.limit === undefined || b.limit === undefined) {
    const later = (b.resetAt ?? 0) > (a.resetAt ?? 0) ? b : a;
    return { limit: a.limit ?? b.limit, remaining: a.remaining, resetAt: later.resetAt };
  }
  return (b.resetAt ?? 0) > (a.resetAt ?? 0) ? b : a;
}
