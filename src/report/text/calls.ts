import {
  callerName,
  endpointName,
  formatAbandoned,
  formatCount,
  formatFailures,
  formatMs,
  formatQuota,
  formatShare,
  NO_VALUE,
  plural,
} from '../format';
import { totalTime } from '../summary/phases';
import type { EndpointSummary, Percentiles, Totals, VendorSummary } from '../summary/summary';
import { type Column, renderGrid, type Row } from './grid';
import { paragraph, type Terminal } from './text';

/** An endpoint with less of the time has a line of details only if something is wrong with it. */
const NOTABLE_TIME_SHARE = 0.1;
const BLANK: Row<Totals> = { name: '', indent: 0 };

function percentileColumn(heading: keyof Percentiles): Column<Totals> {
  return {
    heading,
    text({ latencyMs, coldLatencyMs }) {
      if (latencyMs) return formatMs(latencyMs[heading]);
      return coldLatencyMs ? `*${formatMs(coldLatencyMs[heading])}` : NO_VALUE;
    },
  };
}

const COLUMNS: readonly Column<Totals>[] = [
  { heading: 'calls', text: ({ calls }) => formatCount(calls) },
  {
    heading: 'failed',
    text: ({ failed }) => formatCount(failed),
    alarm: ({ failed }) => (failed > 0 ? 'red' : undefined),
  },
  percentileColumn('p50'),
  percentileColumn('p95'),
  percentileColumn('p99'),
  { heading: 'cold', text: ({ coldStarts, calls }) => formatShare(coldStarts, calls) },
  {
    heading: 'quota left',
    text: ({ quota }) => (quota ? formatQuota(quota) : NO_VALUE),
    alarm: ({ quota }) => (quota && quota.remaining <= (quota.limit ?? 0) / 10 ? 'yellow' : undefined),
  },
];

function detailsOf(endpoint: EndpointSummary): string[] {
  const { timeShare, firstChunkMs, callers, failed, longPolls } = endpoint;
  const abandoned = formatAbandoned([endpoint]);
  if (timeShare < NOTABLE_TIME_SHARE && failed === 0 && !abandoned && !longPolls && !firstChunkMs) return [];
  const [caller] = callers;
  const facts = [
    longPolls && plural(longPolls, 'long poll'),
    abandoned,
    timeShare > 0 && timeShare < 1 && `${formatShare(timeShare, 1)} of the time`,
    firstChunkMs && `first event in ${formatMs(firstChunkMs.p50)}`,
    caller &&
      `from ${callerName(caller)}${callers.length > 1 ? ` and ${plural(callers.length - 1, 'more place')}` : ''}`,
  ].filter(Boolean);
  return facts.length > 0 ? [facts.join(', ')] : [];
}

function stallOf({ timeMs }: VendorSummary): string[] {
  const total = totalTime(timeMs);
  const words = `your application's event loop was blocked for ${formatShare(timeMs.stall, total)} of this time`;
  return timeMs.stall > NOTABLE_TIME_SHARE * total ? [words] : [];
}

export function moreInJson(count: number, noun: string): string {
  return `and ${plural(count, `more ${noun}`)}, which "apidepth-otel run --json" lists`;
}

function rowsOf(vendor: VendorSummary, shownEndpoints: number): Row<Totals>[] {
  const shown = vendor.endpoints.slice(0, shownEndpoints);
  const hidden = vendor.endpoints.length - shown.length;
  // The errors of the only endpoint that has any need not be told twice.
  const failures =
    shown[0]?.failed === vendor.failed ? undefined : formatFailures({ failures: vendor.failures });
  return [
    { name: vendor.name, indent: 0, figures: vendor, style: 'bold', failures, details: stallOf(vendor) },
    ...shown.map((endpoint) => ({
      name: endpointName(endpoint),
      indent: 2,
      figures: endpoint,
      failures: formatFailures(endpoint),
      details: detailsOf(endpoint),
    })),
    ...(hidden > 0 ? [{ name: moreInJson(hidden, 'endpoint'), indent: 2, style: 'dim' } as const] : []),
  ];
}

/** The table of vendors, or of other hosts, each with its endpoints. */
export function renderCalls(
  what: 'vendor' | 'host',
  vendors: readonly VendorSummary[],
  shownEndpoints: number,
  terminal: Terminal,
): string[] {
  if (vendors.length === 0) return [];
  const rows = vendors.flatMap((vendor) => [BLANK, ...rowsOf(vendor, shownEndpoints)]).slice(1);
  return renderGrid({ nameHeading: `${what} / endpoint`, columns: COLUMNS, rows }, terminal);
}

/** What the percentiles of those tables leave out. */
export function renderLatencyNote(vendors: readonly VendorSummary[], terminal: Terminal): string[] {
  if (vendors.length === 0) return [];
  const endpoints = vendors.flatMap((vendor) => vendor.endpoints);
  const longPolls = endpoints.some((each) => each.longPolls) ? 'long polls and ' : '';
  const allCold = endpoints.some(({ latencyMs, coldLatencyMs }) => !latencyMs && coldLatencyMs)
    ? ', except at *, where every call was one'
    : '';
  const note = `Percentiles leave out ${longPolls}cold starts (calls that opened a connection)${allCold}.`;
  return paragraph(terminal, note, 'dim');
}
