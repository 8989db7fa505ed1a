import { formatCount, formatPeriod, plural } from '../../report/format';
import type { Summary } from '../../report/summary/summary';
import { byId, render } from './dom';
import { placeOf } from './marks';
import { showPanels } from './panels';
import { webhookTable } from './tables';
import { emptyState, otherHosts, overview, vendorView } from './views';

const STATUS_LABELS = { live: 'Live', ended: 'Command ended', lost: 'Disconnected', saved: 'Saved run' };

let summary: Summary | undefined;
let status: keyof typeof STATUS_LABELS = 'live';

function show(): void {
  byId('status').className = status;
  render('status', STATUS_LABELS[status]);
  if (!summary) return;
  const { calls, failed, findings, webhooks, startedAt, takenAt } = summary;
  // Cards that changed places as the counts moved would slip from under the pointer and the focus.
  for (const { name } of summary.vendors) placeOf(name);
  const vendors = summary.vendors.toSorted((a, b) => placeOf(a.name) - placeOf(b.name));
  const chosenName = new URLSearchParams(location.hash.slice(1)).get('vendor');
  const chosen = vendors.find(({ name }) => name === chosenName);

  render(
    'totals',
    `${plural(calls, 'call')} · ${formatCount(failed)} failed · ${formatPeriod(takenAt - startedAt)}`,
  );
  if (calls + webhooks.length === 0) render('lead', ...emptyState(status !== 'live'));
  else render('lead', ...(chosen ? vendorView(chosen, findings) : overview(vendors, findings)));
  render('webhooks', webhookTable(webhooks.filter(({ vendor }) => !chosen || vendor === chosen.name)));
  render('other-hosts', !chosen && otherHosts(summary));
  byId('panels').hidden = calls === 0;
  if (calls > 0) showPanels(vendors, chosen, takenAt);
}

function receive({ type, data }: MessageEvent<string>): void {
  summary = JSON.parse(data) as Summary;
  status = type === 'final' ? 'ended' : 'live';
  show();
}

const saved = document.getElementById('saved')?.textContent;
if (saved) {
  summary = JSON.parse(saved) as Summary;
  status = 'saved';
  show();
} else {
  // The browser goes on reconnecting, so a new run on the same port takes the page over.
  const events = new EventSource('events');
  events.addEventListener('live', receive);
  events.addEventListener('final', receive);
  events.addEventListener('error', () => {
    if (status !== 'live') return;
    status = 'lost';
    show();
  });
}

addEventListener('hashchange', () => {
  show();
  document.querySelector('h1')?.focus({ preventScroll: true });
  scrollTo(0, 0);
});
