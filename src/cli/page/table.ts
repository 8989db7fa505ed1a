import { formatCount } from '../../report/format';
import { button, type Child, h, keyed, withAttributes } from './dom';

const MORE_ROWS = 250;

const shownRows = new Map<string, number>();

/** The first rows of a long list, and a button for more. */
export function firstRows<Row>(list: string, rows: readonly Row[], atFirst: number): [Row[], Child] {
  const count = shownRows.get(list) ?? atFirst;
  const left = rows.length - count;
  const label = `Show ${formatCount(Math.min(left, MORE_ROWS))} more${left > MORE_ROWS ? ` of ${formatCount(left)}` : ''}`;
  const more = button(label, () => shownRows.set(list, count + MORE_ROWS));
  return [rows.slice(0, count), left > 0 && h('p.rest', more)];
}

export type Columns<Row> = Record<string, (row: Row) => Child>;

interface Layout<Row> {
  /** Of the first column. */
  readonly title: string;
  readonly key: (row: Row) => string;
  readonly name: (row: Row) => Child[];
  readonly columns: Columns<Row>;
}

const ROWS_AT_FIRST = 15;

/** A table of figures. On a narrow screen the heading row is hidden, and each cell shows its label. */
export function table<Row>(all: readonly Row[], { title, key, name, columns }: Layout<Row>): HTMLElement {
  const [rows, more] = firstRows(title, all, ROWS_AT_FIRST);
  const body = rows.map((row) => {
    const cells = Object.entries(columns).map(([label, cell]) =>
      withAttributes(h('td', cell(row)), { 'data-label': label }),
    );
    return keyed(key(row), h('tr', withAttributes(h('th', ...name(row)), { scope: 'row' }), ...cells));
  });
  const headings = [title, ...Object.keys(columns)].map((label) => h('th', label));
  return h('div', h('table.figures', h('thead', h('tr', ...headings)), h('tbody', ...body)), more);
}
