import { endpointName, formatCount, formatMs, formatUsd, plural } from '../../../report/format';
import type { Summary } from '../../../report/summary/summary';
import { button, type Child, h, heading, keyed, withAttributes } from '../dom';
import { stackedBar, vendorLabel } from '../marks';
import { phaseKey, phaseParts } from '../phases';
import { adjustPlace, type Place } from '../place';
import { firstRows } from '../table';
import { callButton, callRow, isOpen, statusMark } from './detail';
import { type Call, callsOf, clockTime, countOfAllCalls } from './log';
import { NEWEST_FIRST, selectCalls } from './selection';

const CALLS_AT_FIRST = 100;
const SORTED_FROM_A = new Set(['Vendor', 'Endpoint', 'Called from']);

let cleared = new Set<string>();

export function clearCalls(summary: Summary): void {
  cleared = new Set(callsOf(summary).map(({ key }) => key));
}

function duration({ durationMs, timeMs }: Call, longestMs: number): HTMLElement {
  const style = `width: ${Math.min(100, (100 * durationMs) / longestMs)}%;`;
  const bar = withAttributes(stackedBar(phaseParts(timeMs)), { style });
  return h('div', h('span', formatMs(durationMs)), h('span.track', bar));
}

const COLUMNS: Record<string, (call: Call, longestMs: number) => Child> = {
  Time: ({ startedAt }) => clockTime(startedAt),
  Vendor: (call) => (call.vendor === undefined ? call.host : vendorLabel(call.vendor)),
  Endpoint: (call) => callButton(call, h('code', endpointName(call))),
  Status: statusMark,
  Duration: duration,
  Cost: ({ costUsd, unpriced }) =>
    costUsd === undefined ? unpriced && h('span.muted', 'unpriced') : formatUsd(costUsd),
  'Called from': ({ source, route }) => h('code', source ?? route),
};

const classOf = (column: string): string => column.toLowerCase().replace(' ', '-');

function columnHeading(column: string, sort = NEWEST_FIRST): HTMLElement {
  const [up, down] = [column, `-${column}`];
  const [first, second] = SORTED_FROM_A.has(column) ? [up, down] : [down, up];
  const sorter = button(column, () => adjustPlace({ sort: sort === first ? second : first }));
  const order = { [up]: 'ascending', [down]: 'descending' }[sort];
  return withAttributes(h(`th.${classOf(column)}`, sorter), { 'aria-sort': order ?? 'none' });
}

function callTable(calls: readonly Call[], { sort }: Place): HTMLElement {
  const longestMs = Math.max(1, ...calls.map(({ durationMs, longPoll }) => (longPoll ? 0 : durationMs)));
  const rows = calls.map((call) => {
    const cells = Object.entries(COLUMNS).map(([column, cell]) =>
      h(`td.${classOf(column)}`, cell(call, longestMs)),
    );
    return callRow(call, h('tr', ...cells));
  });
  const headings = Object.keys(COLUMNS).map((column) => columnHeading(column, sort));
  return h('table.calls', h('thead', h('tr', ...headings)), h('tbody', ...rows));
}

/** The filters that a link has set, and that have no control of their own. */
function filterChips({ endpoints = [], route, source, model }: Place): Child[] {
  const endpoint = endpoints.length > 1 ? plural(endpoints.length, 'endpoint') : endpoints[0];
  return Object.entries({ endpoints: endpoint, route, source, model }).map(([name, label]) => {
    const remove = (): void => adjustPlace({ [name]: undefined });
    const attributes = { class: 'chip', 'aria-label': `Remove the filter ${label}` };
    return label && keyed(name, withAttributes(button(`${label} ✕`, remove), attributes));
  });
}

let shownBefore: readonly Call[] = [];

/** The call that is open or has the focus stays in the list, though newer ones have pushed it out. */
function withCallsInUse(shown: readonly Call[], place: Place): readonly Call[] {
  const focused = document.activeElement?.closest<HTMLElement>('.row')?.dataset.key;
  const keys = new Set([...cleared, ...shown.map(({ key }) => key)]);
  const inUse = shownBefore.filter((call) => !keys.has(call.key) && (isOpen(call) || call.key === focused));
  shownBefore = selectCalls([...shown, ...inUse], place);
  return shownBefore;
}

export function callsView(summary: Summary, place: Place): Child[] {
  const all = callsOf(summary);
  const kept = all.filter(({ key }) => !cleared.has(key));
  const matching = selectCalls(kept, place);
  const [first, more] = firstRows('calls', matching, CALLS_AT_FIRST);
  const shown = withCallsInUse(first, place);
  const total = countOfAllCalls(summary);
  const count = `${matching.length < kept.length ? `${formatCount(matching.length)} of ` : ''}${plural(kept.length, 'call')}`;
  const bounds = `Of all ${formatCount(total)}, the latest are kept, and a few of each endpoint's failed and slowest ones.`;
  const restore = button(`Show ${formatCount(all.length - kept.length)} cleared`, () => cleared.clear());
  return [
    heading('h1.unseen', 'Calls'),
    h(
      'section.panel.log',
      h(
        'div.caption',
        h('strong', count),
        ...filterChips(place),
        kept.length < all.length && restore,
        total > all.length && h('small', bounds),
        phaseKey(shown),
      ),
      callTable(shown, place),
      shown.length === 0 &&
        h('p.none', kept.length > 0 ? 'No call matches these filters.' : 'No calls to show.'),
      more,
    ),
  ];
}
