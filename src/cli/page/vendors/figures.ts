import { formatCount, formatMs, formatQuota, formatShare, NO_VALUE } from '../../../report/format';
import type { Percentiles, Totals } from '../../../report/summary/summary';
import { type Child, h, withAttributes } from '../dom';
import type { Part } from '../marks';
import type { Columns } from '../table';

function percentile({ latencyMs, coldLatencyMs }: Totals, which: keyof Percentiles): Child {
  if (latencyMs) return formatMs(latencyMs[which]);
  if (!coldLatencyMs) return NO_VALUE;
  return withAttributes(h('abbr', formatMs(coldLatencyMs[which])), { title: 'Every call was a cold start' });
}

export const failedCount = ({ failed }: Pick<Totals, 'failed'>): Child =>
  h(failed > 0 ? 'span.bad' : 'span', formatCount(failed));

export const FIGURES: Columns<Totals> = {
  Calls: ({ calls }) => formatCount(calls),
  Failed: failedCount,
  'Cold starts': ({ coldStarts, calls }) => formatShare(coldStarts, calls),
  p50: (totals) => percentile(totals, 'p50'),
  p95: (totals) => percentile(totals, 'p95'),
  p99: (totals) => percentile(totals, 'p99'),
};

export const quotaLeft = ({ quota }: Totals): string => (quota ? formatQuota(quota) : NO_VALUE);

export const outcomeParts = (calls: number, failed: number): Part[] => [
  { colour: 'success', label: `${formatCount(calls - failed)} did not fail`, amount: calls - failed },
  { colour: 'failure', label: `${formatCount(failed)} failed`, amount: failed },
];
