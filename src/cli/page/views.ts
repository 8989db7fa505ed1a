import { addCommand, extraVendorSetting, formatShare, plural } from '../../report/format';
import type { Finding, Summary, VendorSummary } from '../../report/summary/summary';
import { type Child, h, withAttributes } from './dom';
import { FIGURES, quotaLeft } from './figures';
import { colourOf, stackedBar, swatch } from './marks';
import { outcomeParts } from './panels';
import { endpointTable, tokenTable } from './tables';

const BADGES: Partial<Record<Finding['kind'], string>> = {
  failing: 'Failing',
  auth_failures: 'Key refused',
  endpoint_down: 'Endpoint down',
  webhooks_failing: 'Webhooks failing',
  unfinished_calls: 'Unfinished calls',
  n_plus_one: 'N+1',
  repeated_calls: 'Repeated calls',
  slowdown: 'Slowing down',
  own_stall: 'Our loop stalls',
  throttled: 'Throttled',
  quota_running_out: 'Quota running out',
  retries_hide_failures: 'Retrying',
  connections_not_reused: 'Reconnecting',
  pool_wait: 'Queueing',
  deprecated: 'Deprecation',
};

const heading = (selector: string, ...children: Child[]): HTMLElement =>
  withAttributes(h(selector, ...children), { tabindex: '-1' });

function badge(vendor: VendorSummary, findings: readonly Finding[]): HTMLElement {
  const worst = findings.find((finding) => finding.vendor === vendor.name && finding.severity !== 'note');
  if (worst) return h(`span.badge.${worst.severity}`, BADGES[worst.kind]);
  if (vendor.failed === 0) return h('span.badge.fine', 'No failures');
  return h('span.badge.warning', `${formatShare(vendor.failed, vendor.calls)} failed`);
}

function vendorCard(vendor: VendorSummary, findings: readonly Finding[]): HTMLElement {
  const figures = Object.entries(FIGURES).map(([label, figure]) =>
    h('div', h('dt', label), h('dd', figure(vendor))),
  );
  const card = h(
    'a.card',
    h('div.title', h('h2', swatch(colourOf(vendor.name)), vendor.name), badge(vendor, findings)),
    h('dl', ...figures),
    stackedBar(outcomeParts(vendor.outcomes)),
    h(
      'div.foot',
      h('span', vendor.quota && `Quota ${quotaLeft(vendor)}`),
      h('span.more', `${plural(vendor.endpoints.length, 'endpoint')} ›`),
    ),
  );
  return withAttributes(card, { href: `#${new URLSearchParams({ vendor: vendor.name }).toString()}` });
}

function findingList(findings: readonly Finding[]): HTMLElement {
  const items = findings.map(({ severity, vendor, message }) =>
    h(
      'li',
      withAttributes(h(`span.mark.${severity}`), { role: 'img', 'aria-label': severity }),
      h('strong', vendor),
      h('span', message),
    ),
  );
  const none = h('p.muted', 'Nothing stands out so far. A finding appears once enough calls support it.');
  return h('section.panel.findings', h('h2', 'Findings'), items.length > 0 ? h('ul', ...items) : none);
}

export function overview(vendors: readonly VendorSummary[], findings: readonly Finding[]): Child[] {
  return [
    heading('h1.unseen', 'All vendors'),
    vendors.length > 0 && h('div.cards', ...vendors.map((vendor) => vendorCard(vendor, findings))),
    findingList(findings),
  ];
}

export function vendorView(vendor: VendorSummary, findings: readonly Finding[]): Child[] {
  return [
    h(
      'nav',
      withAttributes(h('a', '‹ All vendors'), { href: '#' }),
      heading('h1', swatch(colourOf(vendor.name)), vendor.name),
      badge(vendor, findings),
    ),
    endpointTable(vendor),
    findingList(findings.filter((finding) => finding.vendor === vendor.name)),
    tokenTable(vendor),
  ];
}

export function emptyState(hasEnded: boolean): Child[] {
  const advice = hasEnded
    ? 'The command ended without calling a known vendor from Node.js.'
    : 'Use your application. Its calls to Stripe, OpenAI, GitHub and other vendors appear here within a second.';
  return [
    h('section.empty', heading('h1', hasEnded ? 'No vendor calls' : 'No vendor calls yet'), h('p', advice)),
  ];
}

export function otherHosts({ otherHosts: hosts }: Summary): Child {
  const [first] = hosts;
  if (first === undefined) return undefined;
  return h(
    'section.panel.hosts',
    h('h2', 'Other hosts ', h('small', 'called, but no known vendor')),
    h('ul.key', ...hosts.map((host) => h('li', h('code', host)))),
    h('p', 'To watch one, restart with ', h('code', extraVendorSetting(first))),
    h('p', 'To add it with its routes, run ', h('code', addCommand(first))),
  );
}
