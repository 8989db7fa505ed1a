import {
  endpointName,
  formatCount,
  formatMs,
  formatOutcomes,
  formatPeriod,
  quotaName,
  sortedOutcomes,
} from '../../../report/format';
import { totalTime } from '../../../report/summary/phases';
import type { OutcomeCounts, QuotaSummary, Totals, VendorSummary } from '../../../report/summary/summary';
import { byId, h, render } from '../dom';
import { colourOf, key, placeOf, seriesColour, stackedBar } from '../marks';
import { phaseKey, phaseParts } from '../phases';
import { Chart, type Line } from './chart';
import { outcomeParts } from './figures';

const WINDOW_MS = 180_000;
const MIN_PERIOD_MS = 10_000;
const MAX_SERIES = 8;

const latencyChart = new Chart('latency-chart', {
  height: 190,
  scale: { distr: 3, range: (_plot, min, max) => [min / 2, max * 2] },
  ticks: { splits: (_plot, _axis, min, max) => logTicks(min, max), filter: (_plot, splits) => splits },
  format: (ms) => formatMs(ms).replace(/\.0+ /, ' '),
});
const quotaChart = new Chart('quota-chart', {
  height: 190,
  scale: { range: [0, 100] },
  ticks: { incrs: [25] },
  format: (percent) => `${Math.round(percent)}%`,
});
const outcomeChart = new Chart('outcome-chart', {
  height: 130,
  scale: { range: (_plot, _min, max) => [0, Math.max(2, Math.ceil(max * 1.1))] },
  format: (calls) => (Number.isInteger(calls) ? formatCount(calls) : ''),
});

function logTicks(min: number, max: number): number[] {
  const steps = max / min > 1000 ? [1] : [1, 3];
  const ticks = [0.01, 0.1, 1, 10, 100, 1e3, 1e4, 1e5, 1e6].flatMap((power) =>
    steps.map((step) => step * power),
  );
  return ticks.filter((tick) => tick >= min && tick <= max);
}

/** The three minutes up to the latest call, so an idle application's last calls stay in view. */
function periodOf(vendors: readonly VendorSummary[]): [number, number] {
  const first = Math.min(...vendors.map(({ timeline }) => timeline[0]?.at ?? Infinity));
  const last = Math.max(...vendors.map(({ timeline }) => timeline.at(-1)?.at ?? 0));
  const from = Math.max(first, last - WINDOW_MS) - 500;
  return [from, Math.max(last + 500, from + MIN_PERIOD_MS)];
}

function latencyLine(vendor: VendorSummary, percentile: 'p50' | 'p95', label: string, colour: string): Line {
  const points = vendor.timeline.flatMap(({ at, [percentile]: ms }) =>
    ms === undefined ? [] : [[at, ms] as const],
  );
  return { label, colour, points };
}

/** The second under way holds too few calls yet, and would end each line in a false dip. */
function withoutOpenSecond(line: Line, now: number): Line {
  const points = line.points.filter(([at]) => at + 1000 <= now);
  return points.length > 0 ? { ...line, points } : line;
}

function showLatency(
  vendors: readonly VendorSummary[],
  chosen: VendorSummary | undefined,
  now: number,
): void {
  const candidates = chosen
    ? [latencyLine(chosen, 'p95', 'p95', colourOf(chosen.name)), latencyLine(chosen, 'p50', 'p50', 'muted')]
    : vendors.map((vendor) => latencyLine(vendor, 'p95', vendor.name, colourOf(vendor.name)));
  const lines = candidates.filter(({ points }) => points.length > 0).slice(0, MAX_SERIES);
  latencyChart.show(
    lines.map((line) => withoutOpenSecond(line, now)),
    periodOf(vendors),
  );
  render('latency-note', `${chosen ? '' : 'p95 '}by the second, without cold starts`);
  render('latency-key', lines.length > 0 ? key(lines) : h('p.none', 'Every recent call was a cold start.'));
}

function describeQuota(quota: QuotaSummary, now: number): string {
  const { remaining, limit, resetAt, runsOutAt } = quota;
  const facts = [`${formatCount(remaining)}${limit === undefined ? '' : ` of ${formatCount(limit)}`} left`];
  if (runsOutAt !== undefined) facts.push(`runs out in ${formatPeriod(runsOutAt - now)}`);
  if (resetAt !== undefined)
    facts.push(resetAt > now ? `resets in ${formatPeriod(resetAt - now)}` : 'since reset');
  return facts.join(', ');
}

function quotaLines(
  quota: QuotaSummary,
  look: Pick<Line, 'colour' | 'label'>,
  now: number,
  horizon: number,
): Line[] {
  const full = Math.max(quota.limit ?? 1, ...quota.history.map(({ remaining }) => remaining));
  const point = (at: number, remaining: number): [number, number] => [
    at,
    (100 * Math.max(0, remaining)) / full,
  ];
  const past = { ...look, points: quota.history.map(({ at, remaining }) => point(at, remaining)) };
  const { usedPerSecond, remaining, resetAt = Infinity } = quota;
  if (usedPerSecond === undefined || remaining === 0 || resetAt <= now) return [past];
  const end = Math.min(now + (1000 * remaining) / usedPerSecond, resetAt, horizon);
  const points = [point(now, remaining), point(end, remaining - (usedPerSecond * (end - now)) / 1000)];
  return [past, { ...look, label: `${look.label}, projected`, shape: 'dashed', points }];
}

function showQuotas(vendors: readonly VendorSummary[], chosen: VendorSummary | undefined, now: number): void {
  const shown = vendors
    .flatMap(({ name, quotas }) =>
      quotas.slice(0, chosen ? MAX_SERIES : 1).map((quota, index) => ({
        quota,
        colour: index === 0 ? colourOf(name) : seriesColour(placeOf(name) + index),
        label: chosen ? quotaName(quota) : `${name} ${quotaName(quota)}`,
      })),
    )
    .slice(0, MAX_SERIES);
  const [from, last] = periodOf(vendors);
  const span = Math.max(now - from, MIN_PERIOD_MS);
  // Far enough ahead to show a quota run out, unless that would squeeze the past into a corner.
  const ahead = Math.min(
    4 * span,
    Math.max(span / 3, ...shown.map(({ quota }) => (quota.runsOutAt ?? 0) - now)),
  );
  const lines = shown.flatMap(({ quota, ...look }) => quotaLines(quota, look, now, now + ahead));
  quotaChart.show(lines, [from, lines.length > shown.length ? now + ahead : last]);
  const entries = shown.map(({ quota, colour, label }) => ({
    colour,
    label: `${label}: ${describeQuota(quota, now)}`,
  }));
  render('quota-key', shown.length > 0 ? key(entries) : h('p.none', 'No reply has carried a quota.'));
}

function showOutcomes(vendors: readonly VendorSummary[]): void {
  const bars = (field: 'calls' | 'failed', colour: string): Line => {
    const sums = new Map<number, number>();
    for (const point of vendors.flatMap(({ timeline }) => timeline)) {
      sums.set(point.at, (sums.get(point.at) ?? 0) + point[field]);
    }
    return { label: field, colour, shape: 'bars', points: [...sums].sort(([a], [b]) => a - b) };
  };
  // The failures are drawn over all calls, so what is left in sight of those is the calls that did not fail.
  outcomeChart.show([bars('calls', 'success'), bars('failed', 'failure')], periodOf(vendors));
  const failures: OutcomeCounts = {};
  for (const [outcome, count] of vendors.flatMap((vendor) => sortedOutcomes(vendor.failures))) {
    failures[outcome] = (failures[outcome] ?? 0) + count;
  }
  const total = (field: 'calls' | 'failed'): number => vendors.reduce((sum, each) => sum + each[field], 0);
  const parts = outcomeParts(total('calls'), total('failed')).filter(({ amount }) => amount > 0);
  render('outcome-key', key(parts), h('small', formatOutcomes(failures)));
}

function showPhases(rows: readonly (Totals & { name: string })[]): void {
  const bars = rows.map(({ name, timeMs, calls, longPolls = 0 }) => {
    const timed = Math.max(1, calls - longPolls);
    const average = h('span.muted', formatMs(totalTime(timeMs) / timed));
    return h('li', h('span', name), average, stackedBar(phaseParts(timeMs, timed)));
  });
  render('phases', h('ul.phases', ...bars), phaseKey(rows));
}

/** The four panels, for several vendors or for the chosen one. */
export function showPanels(
  vendors: readonly VendorSummary[],
  chosen: VendorSummary | undefined,
  now: number,
): void {
  byId('panels').hidden = vendors.length === 0;
  if (vendors.length === 0) return;
  showLatency(vendors, chosen, now);
  showQuotas(vendors, chosen, now);
  showOutcomes(vendors);
  const rows =
    chosen?.endpoints.map((endpoint) => ({ ...endpoint, name: endpointName(endpoint) })) ?? vendors;
  showPhases(rows.slice(0, MAX_SERIES));
}
