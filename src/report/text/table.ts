import {
  callerName,
  endpointName,
  formatAbandoned,
  formatTokens,
  formatCount,
  formatMs,
  formatOutcomes,
  formatQuota,
  formatShare,
  NO_VALUE,
  plural,
  visible,
} from '../format';
import type { EndpointSummary, Percentiles, Totals, VendorSummary } from '../summary/summary';
import { totalTime } from '../summary/phases';
import { paint, paragraph, type Style, type Terminal, widthOf, wrap } from './text';

const SHOWN_ENDPOINTS = 20;
/** An endpoint with less of the time has a line of details only if something is wrong with it. */
const NOTABLE_TIME_SHARE = 0.1;
const SHOWN_MODELS = 3;
const MIN_NAME_WIDTH = 18;
const GAP = '  ';
const NAME_HEADING = 'vendor / endpoint';

interface Row {
  readonly name: string;
  readonly indent: number;
  readonly totals: Totals;
  readonly style?: Style;
  /** Shown under the figures, dimmed. */
  readonly details: readonly string[];
}

interface Column {
  readonly heading: string;
  text(totals: Totals): string;
  alarm?(totals: Totals): Style | undefined;
}

function percentileColumn(heading: keyof Percentiles): Column {
  return {
    heading,
    text: ({ latencyMs, coldLatencyMs }) =>
      latencyMs ? formatMs(latencyMs[heading]) : `*${formatMs(coldLatencyMs?.[heading] ?? 0)}`,
  };
}

const COLUMNS: readonly Column[] = [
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

interface Layout {
  readonly heading: readonly string[];
  lines(row: Row): string[];
}

function detailsOf(endpoint: EndpointSummary): string[] {
  const { timeShare, streamTtfbMs, callers, failed } = endpoint;
  const abandoned = formatAbandoned([endpoint]);
  if (timeShare < NOTABLE_TIME_SHARE && failed === 0 && !abandoned) return [];
  const [caller] = callers;
  const facts = [
    abandoned,
    timeShare < 1 && `${formatShare(timeShare, 1)} of the time`,
    streamTtfbMs && `first byte in ${formatMs(streamTtfbMs.p50)}`,
    caller && `from ${callerName(caller)}${callers.length > 1 ? ` (+${callers.length - 1})` : ''}`,
  ].filter(Boolean);
  return facts.length > 0 ? [facts.join(', ')] : [];
}

function vendorDetails({ timeMs, tokensByModel }: VendorSummary): string[] {
  const total = totalTime(timeMs);
  const stall = `${formatShare(timeMs.stall, total)} of its time was our own blocked event loop`;
  return [
    ...(timeMs.stall > NOTABLE_TIME_SHARE * total ? [stall] : []),
    ...tokensByModel
      .slice(0, SHOWN_MODELS)
      .map(
        (tokens) => `${tokens.model === undefined ? '' : `${tokens.model} `}tokens: ${formatTokens(tokens)}`,
      ),
  ];
}

function rowsOf(vendor: VendorSummary): Row[] {
  return [
    { name: visible(vendor.name), indent: 0, totals: vendor, style: 'bold', details: vendorDetails(vendor) },
    ...vendor.endpoints.slice(0, SHOWN_ENDPOINTS).map((endpoint) => ({
      name: visible(endpointName(endpoint)),
      indent: 2,
      totals: endpoint,
      details: detailsOf(endpoint),
    })),
  ];
}

/** Undefined when the terminal is too narrow for columns. */
function columnLayout(rows: readonly Row[], terminal: Terminal): Layout | undefined {
  const widest = (heading: string, text: (row: Row) => string): number =>
    Math.max(heading.length, ...rows.map((row) => widthOf(text(row))));
  const columns = COLUMNS.map((column) => ({
    ...column,
    width: GAP.length + widest(column.heading, (row) => column.text(row.totals)),
  }));
  const room = terminal.width - columns.reduce((sum, { width }) => sum + width, 0);
  if (room < MIN_NAME_WIDTH) return undefined;
  const nameWidth = Math.min(
    room,
    widest(NAME_HEADING, (row) => ' '.repeat(row.indent) + row.name),
  );
  const failuresFit =
    GAP.length + widest('', (row) => formatOutcomes(row.totals.failures)) <= room - nameWidth;
  const headings = columns.map(({ heading, width }) => heading.padStart(width));

  return {
    heading: [paint(terminal, 'dim', NAME_HEADING.padEnd(nameWidth) + headings.join(''))],
    lines({ name, indent, totals, style }) {
      // A name is never cut: one too long for its column gets a line of its own.
      const nameLines = wrap(name, terminal.width - indent).map((line) => ' '.repeat(indent) + line);
      const beside = widthOf(nameLines.at(-1) ?? '') <= nameWidth ? (nameLines.pop() ?? '') : '';
      const figures =
        paint(terminal, style, beside) +
        ' '.repeat(nameWidth - widthOf(beside)) +
        columns
          .map((column) =>
            paint(terminal, column.alarm?.(totals) ?? style, column.text(totals).padStart(column.width)),
          )
          .join('');
      const above = nameLines.map((line) => paint(terminal, style, line));
      const failures = formatOutcomes(totals.failures);
      if (!failures) return [...above, figures];
      if (failuresFit) return [...above, figures + GAP + paint(terminal, 'red', failures)];
      return [...above, figures, ...paragraph(terminal, failures, 'red', indent + 2)];
    },
  };
}

function stackedLayout(terminal: Terminal): Layout {
  return {
    heading: [],
    lines({ name, indent, totals, style }) {
      const facts = COLUMNS.filter((column) => column.text(totals) !== NO_VALUE).map(
        (column) => `${column.heading}=${column.text(totals)}`,
      );
      return [
        ...paragraph(terminal, name, style, indent),
        ...paragraph(terminal, facts.join(' '), 'dim', indent + 2),
        ...(totals.failed > 0 ? paragraph(terminal, formatOutcomes(totals.failures), 'red', indent + 2) : []),
      ];
    },
  };
}

export function renderTable(vendors: readonly VendorSummary[], terminal: Terminal): string[] {
  const rows = vendors.flatMap(rowsOf);
  const layout = columnLayout(rows, terminal) ?? stackedLayout(terminal);
  const body = vendors.flatMap((vendor) => {
    const hidden = vendor.endpoints.length - SHOWN_ENDPOINTS;
    const more = `and ${plural(hidden, 'more endpoint')}; "apidepth-otel run --json" lists all`;
    return [
      ...rowsOf(vendor).flatMap((row) => [
        ...layout.lines(row),
        ...row.details.flatMap((text) => paragraph(terminal, visible(text), 'dim', row.indent + 2)),
      ]),
      ...(hidden > 0 ? paragraph(terminal, more, 'dim', 2) : []),
      '',
    ];
  });
  const allCold = rows.some(({ totals }) => !totals.latencyMs)
    ? ', except at *, where every call was one'
    : '';
  const note = `Percentiles leave out cold starts (calls that opened a connection)${allCold}.`;
  return [...layout.heading, ...body, ...paragraph(terminal, note, 'dim')];
}
