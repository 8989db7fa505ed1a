import { costNotes, formatCacheShare, formatCost, formatCount, NO_VALUE } from '../../report/format';
import { type NamedSpending, spendingBy, spendingByLine } from '../../report/summary/spending';
import type { Summary } from '../../report/summary/summary';
import { type Child, h, heading, panel, withAttributes } from './dom';
import { linkToCalls } from './place';
import { type Columns, table } from './table';

function columnsOf({ costUsd: total, unpricedCalls }: Summary): Columns<NamedSpending> {
  const tokenColumns: Columns<NamedSpending> = {
    'Tokens in': ({ tokens }) => (tokens ? formatCount(tokens.input) : NO_VALUE),
    'From cache': ({ tokens }) => formatCacheShare(tokens),
    'Tokens out': ({ tokens }) => (tokens ? formatCount(tokens.output) : NO_VALUE),
  };
  if (total === undefined && !unpricedCalls) return tokenColumns;
  const share = ({ costUsd = 0 }: NamedSpending): HTMLElement =>
    withAttributes(h('span.share'), { style: `width: ${total ? (100 * costUsd) / total : 0}%;` });
  return { ...tokenColumns, Cost: (row) => h('div', h('strong', formatCost(row)), share(row)) };
}

export function costView(summary: Summary): Child[] {
  const { vendors, routes = [], log, costUsd, unpricedCalls } = summary;
  const models = vendors.flatMap(({ tokensByModel }) =>
    tokensByModel.map(({ input, output, cacheRead, ...row }) => ({
      ...row,
      tokens: input + output > 0 ? { input, output, cacheRead } : undefined,
    })),
  );
  const groups = [
    ['Vendor', 'vendor', spendingBy(vendors, ({ name }) => name)],
    ['Model', 'model', spendingBy(models, ({ model }) => model)],
    ['Route', 'route', spendingBy(routes, ({ route }) => route)],
    ['Calling line', 'source', spendingByLine(summary)],
  ] as const;
  const tables = groups.map(([title, filter, rows]) => {
    const name = (row: NamedSpending): Child[] => {
      const label = h('code', row.name ?? 'not known');
      return [log && row.name ? linkToCalls({ [filter]: row.name }, label) : label];
    };
    const layout = { title, key: (row: NamedSpending) => row.name ?? '', name, columns: columnsOf(summary) };
    return rows.length > 0 && panel(`By ${title.toLowerCase()}`, '', h('div.spending', table(rows, layout)));
  });
  const total = costUsd === undefined && !unpricedCalls ? 'Tokens' : `AI calls: ${formatCost(summary)}`;
  const notes = costNotes(summary).map((note) => h('p.muted', note));
  return [h('section.panel', heading('h1', total), ...notes), ...tables];
}
