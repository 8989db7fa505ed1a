import { h, withAttributes } from './dom';

export interface Part {
  /** The name of a colour variable in the style sheet. */
  readonly colour: string;
  readonly label: string;
  readonly amount: number;
}

const fill = (colour: string): string => `background: var(--${colour});`;

export function stackedBar(parts: readonly Part[]): HTMLElement {
  const shown = parts.filter(({ amount }) => amount > 0);
  const total = shown.reduce((sum, { amount }) => sum + amount, 0);
  const segments = shown.map(({ colour, label, amount }) =>
    withAttributes(h('span'), {
      title: label,
      style: `${fill(colour)} flex-grow: ${(100 * amount) / total};`,
    }),
  );
  const description = shown.map(({ label }) => label).join(', ');
  return withAttributes(h('span.bar', ...segments), { role: 'img', 'aria-label': description });
}

function swatch(colour: string): HTMLElement {
  return withAttributes(h('span.swatch'), { style: fill(colour) });
}

export function key(entries: readonly Pick<Part, 'colour' | 'label'>[]): HTMLElement {
  return h('ul.key', ...entries.map(({ colour, label }) => h('li', swatch(colour), label)));
}

const SERIES_COLOURS = 8;
const seriesOrder = new Map<string, number>();

export const seriesColour = (index: number): string => `series-${index % SERIES_COLOURS}`;

/** A vendor keeps its colour and its place while the page is open. */
export function placeOf(vendor: string): number {
  if (!seriesOrder.has(vendor)) seriesOrder.set(vendor, seriesOrder.size);
  return seriesOrder.get(vendor) ?? 0;
}

export const colourOf = (vendor: string): string => seriesColour(placeOf(vendor));

export const vendorLabel = (vendor: string): HTMLElement => h('span', swatch(colourOf(vendor)), vendor);
