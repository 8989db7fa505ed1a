import { isOutdated } from '../../facts/quota-tracker';
import { formatCount, formatPeriod, quotaName } from '../format';
import type { QuotaSummary } from '../summary/summary';
import { countOf, endpointsOf, Evidence, exampleOf } from './evidence';
import { isOutOfCredit } from './refusals';
import { about, fromSummary, MIN_EVENTS, ofAllCalls, type Rule } from './rule';

const PACING = { limit: 5, resetMs: 10_000 };

/** A bucket that is tiny, or is full again within seconds, sets a pace. Ordinary use empties it, and clients wait. */
function onlySetsAPace({ limit = Infinity, resetAt = Infinity, at }: QuotaSummary): boolean {
  return limit <= PACING.limit || resetAt - at <= PACING.resetMs;
}

export const throttled: Rule = () => {
  const refusals = new Evidence();
  return {
    onCall(call, _phases, endpoint) {
      if (call.outcome === 'rate_limited' && !isOutOfCredit(call)) refusals.add(call, endpoint);
    },
    claims(vendor, now) {
      const cases = refusals.cases(vendor);
      const [count, [worst]] = [countOf(cases), cases];
      const sentences = vendor.quotas
        .filter(
          (quota) =>
            quota.remaining === 0 &&
            !isOutdated(quota, now) &&
            (count >= MIN_EVENTS || !onlySetsAPace(quota)),
        )
        .map((quota) => {
          const reset =
            quota.resetAt === undefined ? '' : `, and resets in ${formatPeriod(quota.resetAt - now)}`;
          return `The ${quotaName(quota)} is used up${reset}.`;
        });
      if (count >= MIN_EVENTS) sentences.unshift(`${ofAllCalls(count, vendor)} were rate limited.`);
      if (sentences.length === 0) return [];
      const message = sentences.join(' ');
      return [worst ? about(endpointsOf(cases), `${message} ${exampleOf(worst)}`) : { message }];
    },
  };
};

export const quotaRunningOut = fromSummary((vendor, now) =>
  vendor.quotas.flatMap((quota) => {
    const { runsOutAt, resetAt, usedPerSecond, remaining } = quota;
    if (runsOutAt === undefined || resetAt === undefined || usedPerSecond === undefined) return [];
    if (onlySetsAPace(quota)) return [];
    const [amount, period] =
      usedPerSecond >= 2
        ? [usedPerSecond, 'a second']
        : usedPerSecond >= 2 / 60
          ? [usedPerSecond * 60, 'a minute']
          : [usedPerSecond * 3600, 'an hour'];
    const message =
      `At this rate the ${quotaName(quota)} runs out in ${formatPeriod(runsOutAt - now)}, before it resets in ` +
      `${formatPeriod(resetAt - now)}: ${formatCount(remaining)} left, falling by ${formatCount(amount)} ${period}.`;
    return [{ message }];
  }),
);
