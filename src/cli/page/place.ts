// What the page shows is in its address, so that links, the back button and a reload all work.
import { type Child, h, withAttributes } from './dom';

export interface Place {
  /** Without one, the overview. */
  readonly view?: string;
  /** Or one of the other hosts. */
  readonly vendor?: string;
  readonly endpoints?: readonly string[];
  readonly route?: string;
  readonly source?: string;
  readonly model?: string;
  /** An outcome, or `failed`. */
  readonly outcome?: string;
  readonly text?: string;
  /** A column, after a `-` for the largest first. */
  readonly sort?: string;
  /** The inbound request of the waterfall. */
  readonly request?: string;
}

export function currentPlace(): Place {
  const query = new URLSearchParams(location.hash.slice(1));
  return { ...Object.fromEntries(query), endpoints: query.getAll('endpoints') };
}

function addressOf({ endpoints = [], ...rest }: Place): string {
  const query = new URLSearchParams(Object.entries(rest).filter(([, value]) => value));
  for (const name of endpoints) query.append('endpoints', name);
  return `#${query.toString()}`;
}

export const link = (place: Place, selector: string, ...children: Child[]): HTMLElement =>
  withAttributes(h(selector, ...children), { href: addressOf(place) });

export const linkToCalls = (filter: Place, ...children: Child[]): HTMLElement =>
  link({ view: 'calls', ...filter }, 'a', ...children);

/** Changes the view in place: the history gains no entry, and the focus stays. */
export function adjustPlace(changes: Place): void {
  history.replaceState(null, '', addressOf({ ...currentPlace(), ...changes }));
}
