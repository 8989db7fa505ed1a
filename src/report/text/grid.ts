import { NO_VALUE, visible } from '../format';
import { paint, paragraph, type Style, type Terminal, widthOf, wrap } from './text';

const MIN_NAME_WIDTH = 18;
const GAP = '  ';

export interface Column<Figures> {
  readonly heading: string;
  text(figures: Figures): string;
  alarm?(figures: Figures): Style | undefined;
}

export interface Row<Figures> {
  readonly name: string;
  readonly indent: number;
  readonly style?: Style;
  /** Without them, the row is a heading or a remark. */
  readonly figures?: Figures;
  /** Shown in red, beside the figures if there is room. */
  readonly failures?: string;
  /** Shown under the figures, dimmed. */
  readonly details?: readonly string[];
}

interface Layout<Figures> {
  readonly heading: readonly string[];
  lines(row: Row<Figures>, figures: Figures): string[];
}

export interface Grid<Figures> {
  readonly nameHeading: string;
  /** One in which no row has a value is left out. */
  readonly columns: readonly Column<Figures>[];
  readonly rows: readonly Row<Figures>[];
}

function failureLines(terminal: Terminal, { failures, indent }: Row<unknown>): string[] {
  return failures ? paragraph(terminal, failures, 'red', indent + 2) : [];
}

/** Undefined when the terminal is too narrow for columns. */
function columnLayout<Figures>(grid: Grid<Figures>, terminal: Terminal): Layout<Figures> | undefined {
  const widest = (heading: string, text: (figures: Figures, row: Row<Figures>) => string): number =>
    Math.max(
      heading.length,
      ...grid.rows.map((row) => (row.figures ? widthOf(visible(text(row.figures, row))) : 0)),
    );
  const columns = grid.columns.map((column) => ({
    ...column,
    width: GAP.length + widest(column.heading, (figures) => column.text(figures)),
  }));
  const room = terminal.width - columns.reduce((sum, { width }) => sum + width, 0);
  if (room < Math.max(MIN_NAME_WIDTH, grid.nameHeading.length)) return undefined;
  const nameWidth = Math.min(
    room,
    widest(grid.nameHeading, (_, row) => ' '.repeat(row.indent) + row.name),
  );
  const headings = columns.map(({ heading, width }) => heading.padStart(width));

  return {
    heading: [paint(terminal, 'dim', grid.nameHeading.padEnd(nameWidth) + headings.join(''))],
    lines(row, figures) {
      const { indent, style } = row;
      // A name is never cut: one too long for its column gets a line of its own.
      const nameLines = wrap(visible(row.name), terminal.width - indent).map(
        (line) => ' '.repeat(indent) + line,
      );
      const beside = widthOf(nameLines.at(-1) ?? '') <= nameWidth ? (nameLines.pop() ?? '') : '';
      const cells = columns.map((column) =>
        paint(
          terminal,
          column.alarm?.(figures) ?? style,
          visible(column.text(figures)).padStart(column.width),
        ),
      );
      const line = paint(terminal, style, beside) + ' '.repeat(nameWidth - widthOf(beside)) + cells.join('');
      const above = nameLines.map((each) => paint(terminal, style, each));
      const failures = visible(row.failures ?? '');
      return failures && GAP.length + widthOf(failures) <= room - nameWidth
        ? [...above, line + GAP + paint(terminal, 'red', failures)]
        : [...above, line, ...failureLines(terminal, row)];
    },
  };
}

function stackedLayout<Figures>({ columns }: Grid<Figures>, terminal: Terminal): Layout<Figures> {
  return {
    heading: [],
    lines(row, figures) {
      const facts = columns
        .filter((column) => column.text(figures) !== NO_VALUE)
        .map((column) => `${column.heading}=${column.text(figures)}`);
      return [
        ...paragraph(terminal, row.name, row.style, row.indent),
        ...paragraph(terminal, facts.join(' '), 'dim', row.indent + 2),
        ...failureLines(terminal, row),
      ];
    },
  };
}

export function renderGrid<Figures>(given: Grid<Figures>, terminal: Terminal): string[] {
  const columns = given.columns.filter((column) =>
    given.rows.some(({ figures }) => figures && column.text(figures) !== NO_VALUE),
  );
  const grid = { ...given, columns };
  const layout = columnLayout(grid, terminal) ?? stackedLayout(grid, terminal);
  return [
    ...layout.heading,
    ...grid.rows.flatMap((row) => [
      ...(row.figures
        ? layout.lines(row, row.figures)
        : paragraph(terminal, row.name, row.style, row.indent)),
      ...(row.details ?? []).flatMap((text) => paragraph(terminal, text, 'dim', row.indent + 2)),
    ]),
  ];
}
