import { formatCost, formatFailures, plural } from '../../../report/format';
import type { Finding, Summary, VendorSummary } from '../../../report/summary/summary';
import { h, heading, keyed, panel, render } from '../dom';
import { badge, changeList, findingList } from '../findings';
import { placeOf, stackedBar, vendorLabel } from '../marks';
import { link, linkToCalls } from '../place';
import { endpointTable } from './endpoints';
import { FIGURES, outcomeParts, quotaLeft } from './figures';
import { howToAdd, otherHosts } from './other-hosts';
import { showPanels } from './panels';
import { webhookTable } from './webhooks';

function vendorCard(vendor: VendorSummary, findings: readonly Finding[]): HTMLElement {
  const { name, calls, failed, quota, costUsd, unpricedCalls, endpoints } = vendor;
  const figures = Object.entries(FIGURES).map(([label, figure]) =>
    h('div', h('dt', label), h('dd', figure(vendor))),
  );
  const card = link(
    { vendor: name },
    'a.card',
    h('div.title', h('h2', vendorLabel(name)), badge(vendor, findings)),
    h('dl', ...figures),
    stackedBar(outcomeParts(calls, failed)),
    h(
      'div.facts',
      failed > 0 && h('small.bad', formatFailures(vendor)),
      (costUsd !== undefined || Boolean(unpricedCalls)) && h('small', `Estimated cost ${formatCost(vendor)}`),
      quota && h('small', `Quota ${quotaLeft(vendor)}`),
      h('small.more', `${plural(endpoints.length, 'endpoint')} ›`),
    ),
  );
  return keyed(name, card);
}

function emptyState(isLive: boolean): HTMLElement {
  const advice = isLive
    ? 'Use your application. Its calls to Stripe, OpenAI, GitHub and other vendors appear here within a second.'
    : 'The command ended without calling a known vendor from Node.js.';
  return h(
    'section.empty',
    heading('h1', isLive ? 'No vendor calls yet' : 'No vendor calls'),
    h('p', advice),
  );
}

function showAll(summary: Summary, isLive: boolean): void {
  const { calls, findings, webhooks, hosts = [], takenAt } = summary;
  // Cards that changed places as the counts moved would slip from under the pointer.
  const vendors = summary.vendors.toSorted((a, b) => placeOf(a.name) - placeOf(b.name));
  const hasVendors = calls + webhooks.length + findings.length > 0;
  render(
    'view',
    hasVendors || hosts.length > 0 ? heading('h1.unseen', 'Overview') : emptyState(isLive),
    hasVendors && findingList(findings, summary),
    changeList(summary),
    calls > 0 && h('div.cards', ...vendors.map((vendor) => vendorCard(vendor, findings))),
    otherHosts(summary),
  );
  showPanels(calls > 0 ? vendors : hosts, undefined, takenAt);
  render('webhooks', webhookTable(webhooks));
}

function showOne(chosen: VendorSummary, summary: Summary): void {
  const { name } = chosen;
  const isVendor = summary.vendors.includes(chosen);
  const findings = summary.findings.filter(({ vendor }) => vendor === name);
  render(
    'view',
    h(
      'div.crumbs',
      link({}, 'a', '‹ All vendors'),
      heading('h1', vendorLabel(name)),
      badge(chosen, findings),
      summary.log && linkToCalls({ vendor: name }, 'Its calls ›'),
    ),
    isVendor && findingList(findings, summary),
    endpointTable(chosen, summary),
    !isVendor && panel('No known vendor', 'so it counts in no total and makes no finding', ...howToAdd(name)),
  );
  showPanels([chosen], chosen, summary.takenAt);
  render('webhooks', webhookTable(summary.webhooks.filter(({ vendor }) => vendor === name)));
}

/** All vendors, or the vendor or other host of that name. */
export function showOverview(summary: Summary, name: string | undefined, isLive: boolean): void {
  const chosen = [...summary.vendors, ...(summary.hosts ?? [])].find((each) => each.name === name);
  if (chosen) showOne(chosen, summary);
  else showAll(summary, isLive);
}
