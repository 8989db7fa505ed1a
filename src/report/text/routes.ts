import { formatAmount, formatCost, formatCount, formatMs, NO_VALUE } from '../format';
import type { RouteSummary, Summary } from '../summary/summary';
import { moreInJson } from './calls';
import { type Column, renderGrid } from './grid';
import { paragraph, type Terminal } from './text';

const SHOWN_ROUTES = 10;

function formatAverage(count: number): string {
  if (count >= 100) return formatCount(count);
  return count < 0.05 ? '<0.1' : String(Number(count.toFixed(1)));
}

const COLUMNS: readonly Column<RouteSummary>[] = [
  { heading: 'requests', text: ({ requests }) => formatCount(requests) },
  { heading: 'calls', text: ({ calls, requests }) => formatAverage(calls / requests) },
  { heading: 'waiting', text: ({ timeMs, requests }) => formatMs(timeMs / requests) },
  {
    heading: 'tokens',
    text: ({ tokens, requests }) =>
      tokens ? formatAmount((tokens.input + tokens.output) / requests) : NO_VALUE,
  },
  { heading: 'cost', text: (route) => formatCost(route, route.requests) },
];

export function renderRoutes({ routes = [] }: Summary, terminal: Terminal): string[] {
  if (routes.length === 0) return [];
  const rows = routes.slice(0, SHOWN_ROUTES).map((figures) => ({ name: figures.route, indent: 0, figures }));
  const hidden = routes.length - rows.length;
  return [
    ...paragraph(terminal, 'Your routes, and what an average request asks of vendors', 'bold'),
    ...renderGrid({ nameHeading: 'route', columns: COLUMNS, rows }, terminal),
    ...(hidden > 0 ? paragraph(terminal, moreInJson(hidden, 'route'), 'dim') : []),
  ];
}
