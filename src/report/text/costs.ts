import {
  costNotes,
  formatAmount,
  formatCacheShare,
  formatCost,
  formatCount,
  formatUsd,
  NO_VALUE,
  plural,
} from '../format';
import { type NamedSpending, spendingBy, spendingByLine, totalSpending } from '../summary/spending';
import type { Spending, Summary } from '../summary/summary';
import { type Column, renderGrid, type Row } from './grid';
import { paragraph, type Terminal } from './text';

const SHOWN_MODELS = 10;
const SHOWN_PLACES = 5;

const COLUMNS: readonly Column<Spending>[] = [
  { heading: 'cost', text: ({ costUsd }) => (costUsd === undefined ? NO_VALUE : formatUsd(costUsd)) },
  {
    heading: 'unpriced',
    text: ({ unpricedCalls }) => (unpricedCalls ? formatCount(unpricedCalls) : NO_VALUE),
    alarm: ({ unpricedCalls }) => (unpricedCalls ? 'yellow' : undefined),
  },
  { heading: 'tokens in', text: ({ tokens }) => (tokens ? formatAmount(tokens.input) : NO_VALUE) },
  { heading: 'cached', text: ({ tokens }) => formatCacheShare(tokens) },
  { heading: 'tokens out', text: ({ tokens }) => (tokens ? formatAmount(tokens.output) : NO_VALUE) },
];

/** Those that there is no room for share the last row, so that the rows still add up. */
function rowsOf(parts: readonly NamedSpending[], noun: string, most: number): Row<Spending>[] {
  const shown = parts.length > most + 1 ? parts.slice(0, most) : parts;
  const rest = parts.slice(shown.length);
  return [
    ...shown.map((figures) => ({ name: figures.name ?? `(unknown ${noun})`, indent: 2, figures })),
    ...(rest.length > 0
      ? [{ name: plural(rest.length, `more ${noun}`), indent: 2, figures: totalSpending(rest) }]
      : []),
  ];
}

function placeRows(parts: readonly NamedSpending[], noun: string, total: Spending): Row<Spending>[] {
  if (parts.length === 0) return [];
  const { tokens, unpricedCalls = 0 } = totalSpending(parts);
  const isPart = tokens?.input !== total.tokens?.input || unpricedCalls < (total.unpricedCalls ?? 0);
  const name = `by ${noun}${isPart ? ', for the calls that have one' : ''}`;
  return [{ name, indent: 0, style: 'dim' }, ...rowsOf(parts, noun, SHOWN_PLACES)];
}

/** What the calls to AI models used, by vendor, model, route and calling line. */
export function renderCosts(summary: Summary, terminal: Terminal): string[] {
  // The reports of 0.2.0 have tokens only on their endpoints.
  const endpoints = summary.vendors.flatMap(({ name, endpoints: all }) =>
    all.map((each) => ({ ...each, name })),
  );
  const vendors = spendingBy(endpoints, ({ name }) => name);
  if (vendors.length === 0) return [];
  const modelsOf = (vendor: NamedSpending): NamedSpending[] =>
    spendingBy(
      endpoints.filter(({ name }) => name === vendor.name),
      ({ model }) => model,
    );
  const rows = [
    ...vendors.flatMap((vendor): Row<Spending>[] => [
      { name: vendor.name ?? '', indent: 0, style: 'bold', figures: vendor },
      ...rowsOf(modelsOf(vendor), 'model', SHOWN_MODELS),
    ]),
    ...placeRows(
      spendingBy(summary.routes ?? [], ({ route }) => route),
      'route',
      summary,
    ),
    ...placeRows(spendingByLine(summary), 'calling line', summary),
  ];
  const title = summary.costUsd === undefined ? 'AI tokens' : `Estimated AI cost: ${formatCost(summary)}`;
  return [
    ...paragraph(terminal, title, 'bold'),
    ...renderGrid({ nameHeading: 'vendor / model', columns: COLUMNS, rows }, terminal),
    ...costNotes(summary).flatMap((note) => paragraph(terminal, note, 'dim')),
  ];
}
