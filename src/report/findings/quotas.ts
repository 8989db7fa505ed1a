import { isOutdated } from '../../facts/quota-tracker';
import { formatCount, formatPeriod, quotaName } from '../format';
import { fromSummary, MIN_EVENTS, ofAllCalls } from './rule';

export const throttled = fromSummary((vendor, now) => {
  const count = vendor.outcomes.rate_limited ?? 0;
  const sentences = vendor.quotas
    .filter((quota) => quota.remaining === 0 && !isOutdated(quota, now))
    .map((quota) => {
      const reset = quota.resetAt === undefined ? '' : `, and resets in ${formatPeriod(quota.resetAt - now)}`;
      return `The ${quotaName(quota)} is used up${reset}.`;
    });
  if (count >= MIN_EVENTS) sentences.unshift(`${ofAllCalls(count, vendor)} were rate limited.`);
  return sentences.length > 0 ? [sentences.join(' ')] : [];
});

export const quotaRunningOut = fromSummary((vendor, now) =>
  vendor.quotas.flatMap((quota) => {
    const { runsOutAt, resetAt, usedPerSecond, remaining } = quota;
    if (runsOutAt === undefined || resetAt === undefined || usedPerSecond === undefined) return [];
    const [amount, period] =
      usedPerSecond >= 2
        ? [usedPerSecond, 'a second']
        : usedPerSecond >= 2 / 60
          ? [usedPerSecond * 60, 'a minute']
          : [usedPerSecond * 3600, 'an hour'];
    return [
      `At this rate the ${quotaName(quota)} runs out in ${formatPeriod(runsOutAt - now)}, before it resets in ` +
        `${formatPeriod(resetAt - now)}: ${formatCount(remaining)} left, falling by ${formatCount(amount)} ${period}.`,
    ];
  }),
);
