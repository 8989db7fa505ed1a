import type { Summary } from '../../../report/summary/summary';
import { byId, h, keyed, render, withAttributes } from '../dom';
import { adjustPlace, type Place } from '../place';

/** Each has a control in the page, with the id `NAME-filter`. */
const FILTERS = ['text', 'vendor', 'outcome'] as const;

const control = (name: string): HTMLInputElement => byId(`${name}-filter`) as HTMLInputElement;

export function readFilters(): void {
  adjustPlace(Object.fromEntries(FILTERS.map((name) => [name, control(name).value])));
}

export function showFilters({ vendors, hosts = [] }: Summary, place: Place): void {
  const names = [vendors, hosts].flatMap((group) => group.map(({ name }) => name).sort());
  const options = [...new Set(['', ...names, place.vendor ?? ''])];
  render(
    'vendor-filter',
    ...options.map((value) => keyed(value, withAttributes(h('option', value || 'All vendors'), { value }))),
  );
  for (const name of FILTERS) {
    // To set it again would move the caret, or the choice in a list that is open.
    if (control(name).value !== (place[name] ?? '')) control(name).value = place[name] ?? '';
  }
}
