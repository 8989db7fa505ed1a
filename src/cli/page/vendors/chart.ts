import uPlot from 'uplot';
import { byId } from '../dom';

export interface Line {
  /** The name of a colour variable in the style sheet. */
  readonly colour: string;
  readonly label: string;
  readonly shape?: 'dashed' | 'bars';
  /** Epoch milliseconds and value, in order of time. */
  readonly points: readonly (readonly [number, number])[];
}

interface ChartSettings {
  readonly height: number;
  readonly scale: uPlot.Scale;
  readonly ticks?: Partial<uPlot.Axis>;
  readonly format: (value: number) => string;
}

const cssColour = (name: string): string =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
const clockTime = (ms: number): string => new Date(ms).toTimeString().slice(0, 8);

function seriesOf({ colour, shape }: Line): uPlot.Series {
  const paint = (): string => cssColour(colour);
  if (shape === 'bars') {
    return {
      fill: paint,
      width: 0,
      paths: uPlot.paths.bars?.({ size: [0.75, 18] }),
      points: { show: false },
    };
  }
  return {
    stroke: paint,
    width: 2,
    spanGaps: true,
    dash: shape === 'dashed' ? [5 * devicePixelRatio, 5 * devicePixelRatio] : undefined,
    points: shape === 'dashed' ? { show: false } : { size: 4, fill: paint },
  };
}

/** Values over time, in an element whose width it follows. */
export class Chart {
  readonly #element: HTMLElement;
  readonly #settings: ChartSettings;
  #lines: readonly Line[] = [];
  #period: [number, number] = [0, 1];
  #plot?: uPlot;

  constructor(id: string, settings: ChartSettings) {
    this.#element = byId(id);
    this.#settings = settings;
    new ResizeObserver(() => this.#plot?.setSize(this.#size())).observe(this.#element);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.#plot?.redraw());
  }

  show(lines: readonly Line[], period: [number, number]): void {
    const looks = (all: readonly Line[]): string =>
      all.map(({ colour, shape }) => `${colour} ${shape}`).join();
    if (looks(lines) !== looks(this.#lines)) {
      this.#plot?.destroy();
      this.#plot = undefined;
    }
    this.#lines = lines;
    this.#period = period;
    this.#element.hidden = lines.length === 0;
    if (lines.length === 0) return;
    const data = uPlot.join(
      lines.map(({ points }) => [points.map(([at]) => at), points.map(([, value]) => value)]),
    );
    if (this.#plot) this.#plot.setData(data);
    else this.#plot = new uPlot(this.#options(), data, this.#element);
  }

  #size(): { width: number; height: number } {
    return { width: this.#element.clientWidth, height: this.#settings.height };
  }

  #options(): uPlot.Options {
    const { scale, format, ticks } = this.#settings;
    const axis: uPlot.Axis = {
      stroke: () => cssColour('muted'),
      font: '11px system-ui, sans-serif',
      grid: { stroke: () => cssColour('line'), width: 1 },
      ticks: { show: false },
    };
    return {
      ...this.#size(),
      ms: 1,
      padding: [8, 24, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: false, y: false }, points: { show: false } },
      scales: { x: { range: () => this.#period }, y: scale },
      series: [{}, ...this.#lines.map(seriesOf)],
      axes: [
        {
          ...axis,
          size: 26,
          space: 80,
          incrs: [1, 2, 5, 10, 15, 30, 60, 120, 300, 900, 1800, 3600, 21_600, 86_400].map((s) => s * 1000),
          grid: { show: false },
          values: (_plot, times) => times.map(clockTime),
        },
        {
          ...axis,
          size: 52,
          ...ticks,
          values: (_plot, values) =>
            values.map((value: number | null) => (value === null ? '' : format(value))),
        },
      ],
      hooks: { setCursor: [(plot) => this.#describePoint(plot)] },
    };
  }

  #describePoint({ cursor: { idx }, data }: uPlot): void {
    const readings = this.#lines.flatMap(({ label }, line) => {
      const value = data[line + 1]?.[idx ?? -1];
      return typeof value === 'number' ? [`${label}: ${this.#settings.format(value)}`] : [];
    });
    if (readings.length === 0) delete this.#element.dataset.reading;
    else this.#element.dataset.reading = [clockTime(data[0][idx ?? 0] ?? 0), ...readings].join('\n');
  }
}
