import { formatCount, formatMs, formatQuota, formatShare, NO_VALUE } from '../../report/format';
import type { Percentiles, Totals } from '../../report/summary/summary';
import { type Child, h, withAttributes } from './dom';

function percentile({ latencyMs, coldLatencyMs }: Totals, which: keyof Percentiles): Child {
  if (latencyMs) return formatMs(latencyMs[which]);
  return withAttributes(h('abbr', formatMs(coldLatencyMs?.[which] ?? 0)), {
    title: 'Every call was a cold start',
  });
}

export const FIGURES: Record<string, (totals: Totals) => Child> = {
  Calls: ({ calls }) => formatCount(calls),
  Failed: ({ failed }) => h(failed > 0 ? 'span.bad' : 'span', formatCount(failed)),
  'Cold starts': ({ coldStarts, calls }) => formatShare(coldStarts, calls),
  p50: (totals) => percentile(totals, 'p50'),
  p95: (totals) => percentile(totals, 'p95'),
  p99: (totals) => percentile(totals, 'p99'),
};

export const quotaLeft = ({ quota }: Totals): string => (quota ? formatQuota(quota) : NO_VALUE);
