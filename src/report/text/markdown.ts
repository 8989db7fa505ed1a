// A short report for a pull request. GitHub takes at most 65,536 characters in a comment.
import { PACKAGE_NAME } from '../../base/version';
import {
  costNotes,
  endpointName,
  formatAmount,
  formatCost,
  formatCount,
  formatFailures,
  formatMs,
  formatPeriod,
  NO_VALUE,
  plural,
  visible,
} from '../format';
import type { Finding, RouteSummary, Summary, Totals, VendorSummary } from '../summary/summary';

const MAX_ROWS = 15;
const MAX_TEXT_LENGTH = 500;
const MAX_CELL_LENGTH = 120;
const LABELS: Record<Finding['severity'], string> = { problem: 'Problem', warning: 'Warning', note: 'Note' };

/** As plain text, which makes no markup, link, emoji, mention or formula. */
function plain(text: string, maxLength = MAX_TEXT_LENGTH): string {
  const shown = visible(text);
  return (
    (shown.length > maxLength ? `${shown.slice(0, maxLength)}…` : shown)
      .replace(/[\\`*[\]<>|~$&!]|(?<![a-z\d])_|_(?![a-z\d])|^[-+=#]|(?<=^\d+)[.)]/gi, '\\$&')
      // GitHub finds these after it has undone the escapes, so a character without width parts them.
      .replace(/(?<=[@#])(?=\w)|(?<=:)(?=\/\/|[\w+-]+:)|(?<=\bwww)(?=\.)/gi, '&#8203;')
  );
}

const more = (count: number, noun: string): string[] =>
  count > MAX_ROWS ? ['', `And ${plural(count - MAX_ROWS, `more ${noun}`)}.`] : [];

function list(heading: string, items: readonly string[], noun: string): string[] {
  if (items.length === 0) return [];
  return [
    `### ${heading}`,
    '',
    ...items.slice(0, MAX_ROWS).map((item) => `- ${item}`),
    ...more(items.length, noun),
  ];
}

/** A column without a value is left out. */
function table<Row>(
  heading: string,
  rows: readonly Row[],
  columns: Record<string, (row: Row) => string>,
): string[] {
  if (rows.length === 0) return [];
  const shown = rows.slice(0, MAX_ROWS);
  const filled = Object.entries(columns).filter(([, cell]) => shown.some((row) => cell(row) !== NO_VALUE));
  const line = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  return [
    `### ${heading}`,
    '',
    line(filled.map(([name]) => name)),
    line(filled.map(() => '---')),
    ...shown.map((row) => line(filled.map(([, cell]) => plain(cell(row), MAX_CELL_LENGTH)))),
    ...more(rows.length, 'row'),
  ];
}

const TOTALS: Record<string, (row: Totals) => string> = {
  Calls: ({ calls }) => formatCount(calls),
  Failed: (row) => formatFailures(row) || NO_VALUE,
  p95: ({ latencyMs, coldLatencyMs }) => {
    const percentiles = latencyMs ?? coldLatencyMs;
    return percentiles ? formatMs(percentiles.p95) : NO_VALUE;
  },
  Cost: (row) => formatCost(row),
};

const ROUTES: Record<string, (row: RouteSummary) => string> = {
  Route: ({ route }) => route,
  Requests: ({ requests }) => formatCount(requests),
  Calls: ({ calls, requests }) => String(Number((calls / (requests || 1)).toFixed(1))),
  Waiting: ({ timeMs, requests }) => formatMs(timeMs / (requests || 1)),
  Tokens: ({ tokens, requests }) =>
    tokens ? formatAmount((tokens.input + tokens.output) / (requests || 1)) : NO_VALUE,
  Cost: (row) => formatCost(row, row.requests || 1),
};

const findingLine = ({ severity, known, vendor, message }: Finding): string =>
  `**${LABELS[severity]}${known ? ' (known)' : ''}**, ${plain(vendor, MAX_CELL_LENGTH)}: ${plain(message)}`;

export function renderMarkdown(summary: Summary, footer?: string): string {
  const { calls, failed, vendors, findings, changes = [], routes = [], hosts = [] } = summary;
  const period = formatPeriod(summary.takenAt - summary.startedAt);
  const endpoints = vendors
    .flatMap(({ name, endpoints: ofVendor }) => ofVendor.map((endpoint) => ({ name, ...endpoint })))
    .sort((one, other) => other.failed - one.failed || other.calls - one.calls);
  const named = { Name: ({ name }: VendorSummary) => name };
  const sections = [
    [
      `## ${PACKAGE_NAME}: ${plural(calls, 'call')} to ${plural(vendors.length, 'vendor')} in ${period}, ${failed > 0 ? formatCount(failed) : 'none'} failed`,
    ],
    list(
      'Findings',
      findings.toSorted((one, other) => Number(one.known ?? 0) - Number(other.known ?? 0)).map(findingLine),
      'finding',
    ),
    list(
      'Since the baseline',
      changes.map((change) => plain(change)),
      'change',
    ),
    table<VendorSummary>('Vendors', vendors, { ...named, ...TOTALS }),
    table<(typeof endpoints)[number]>('Endpoints', endpoints, {
      Vendor: ({ name }) => name,
      Endpoint: endpointName,
      ...TOTALS,
    }),
    table('An average request, by route', routes, ROUTES),
    table<VendorSummary>('Other hosts', hosts, { ...named, ...TOTALS }),
    ...[...costNotes(summary), ...(footer ? [footer] : [])].map((note) => [plain(note)]),
  ];
  return `${sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}
