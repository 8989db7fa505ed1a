import { formatCost, formatCount, formatPeriod, plural } from '../../report/format';
import { hasSpending } from '../../report/summary/spending';
import type { Summary } from '../../report/summary/summary';
import { closeCall, showOpenCall, stepThroughCalls } from './calls/detail';
import { readFilters, showFilters } from './calls/filters';
import { callsView, clearCalls } from './calls/list';
import { callsOf } from './calls/log';
import { costView } from './cost';
import { byId, type Child, onPress, press, render, withAttributes } from './dom';
import { placeOf } from './marks';
import { currentPlace, link, type Place } from './place';
import { routesView } from './routes/routes';
import { showOverview } from './vendors/overview';

const STATUS_LABELS = {
  live: 'Live',
  paused: 'Paused',
  ended: 'Command ended',
  lost: 'Disconnected',
  saved: 'Saved run',
};

interface View {
  readonly name: string;
  readonly label: string;
  readonly isOffered: (summary: Summary) => boolean;
  readonly draw: (summary: Summary, place: Place) => Child[];
}

/** Besides the overview. A run that an older release saved has nothing for some of them. */
const VIEWS: readonly View[] = [
  { name: 'calls', label: 'Calls', isOffered: ({ log }) => log !== undefined, draw: callsView },
  { name: 'routes', label: 'Routes', isOffered: ({ routes }) => routes !== undefined, draw: routesView },
  {
    name: 'cost',
    label: 'Cost',
    isOffered: ({ vendors }) => vendors.some((each) => hasSpending(each) || each.tokensByModel.length > 0),
    draw: costView,
  },
];

let latest: Summary | undefined;
let paused: Summary | undefined;
let status: keyof typeof STATUS_LABELS = 'live';

function showHeader(summary: Summary, current: View | undefined): void {
  const { calls, failed, costUsd, unpricedCalls, startedAt, takenAt } = summary;
  const totals = [
    plural(calls, 'vendor call'),
    `${formatCount(failed)} failed`,
    costUsd === undefined ? unpricedCalls && formatCost(summary) : `about ${formatCost(summary)}`,
    formatPeriod(takenAt - startedAt),
    status === 'saved' &&
      new Date(startedAt).toLocaleString('sv', { dateStyle: 'short', timeStyle: 'short' }),
  ];
  render('totals', totals.filter(Boolean).join(' · '));
  const tabs = [undefined, ...VIEWS.filter(({ isOffered }) => isOffered(summary))].map((view) =>
    withAttributes(link({ view: view?.name }, 'a', view?.label ?? 'Overview'), {
      'aria-current': view === current ? 'page' : 'false',
    }),
  );
  render('tabs', ...tabs);
}

function show(): void {
  const state = paused ? 'paused' : status;
  byId('status').className = state;
  render('status', STATUS_LABELS[state]);
  byId('pause').hidden = state !== 'live' && state !== 'paused';
  render('pause', paused ? 'Resume' : 'Pause');
  const summary = paused ?? latest;
  if (!summary) return;
  const place = currentPlace();
  const view = VIEWS.find(({ name, isOffered }) => name === place.view && isOffered(summary));
  for (const { name } of summary.vendors) placeOf(name);

  showHeader(summary, view);
  byId('overview').hidden = view !== undefined;
  byId('filters').hidden = view?.name !== 'calls';
  if (view?.name === 'calls') showFilters(summary, place);
  showOpenCall(callsOf(summary));
  if (view) render('view', ...view.draw(summary, place));
  else showOverview(summary, place.vendor, status === 'live');
}

function receive(json: string, newStatus: typeof status): void {
  latest = JSON.parse(json) as Summary;
  status = newStatus;
  if (!paused) show();
}

const saved = document.getElementById('saved')?.textContent;
if (saved) receive(saved, 'saved');
else {
  // The browser goes on reconnecting, so a new run on the same port takes the page over.
  const events = new EventSource('events');
  events.addEventListener('live', ({ data }: MessageEvent<string>) => receive(data, 'live'));
  events.addEventListener('final', ({ data }: MessageEvent<string>) => receive(data, 'ended'));
  events.addEventListener('error', () => {
    if (status !== 'live') return;
    status = 'lost';
    show();
  });
}

onPress(byId('pause'), () => (paused = paused ? undefined : latest));
onPress(byId('clear'), () => latest && clearCalls(paused ?? latest));
addEventListener('click', (event) => press(event) && show());
byId('filters').addEventListener('input', () => {
  readFilters();
  show();
});
addEventListener('keydown', (event) => {
  stepThroughCalls(event);
  if (event.key !== 'Escape') return;
  closeCall();
  show();
});
addEventListener('hashchange', () => {
  closeCall();
  show();
  scrollTo(0, 0);
  // The last one is the part of the view that the link named. A tab keeps the focus.
  const lead = Array.from(document.querySelectorAll<HTMLElement>('.lead')).at(-1);
  if (!byId('tabs').contains(document.activeElement)) lead?.focus();
});
