import { endpointName, formatShare } from '../../report/format';
import type { Finding, Summary, VendorSummary } from '../../report/summary/summary';
import { type Child, h, keyed, panel, withAttributes } from './dom';
import { link, linkToCalls } from './place';
import { firstRows } from './table';

const SHOWN_AT_FIRST = 12;

/** A vendor's badge for each kind, and the outcome of the calls behind it. A note gives no badge. */
const KINDS: Partial<Record<Finding['kind'], { badge: string; outcome?: string }>> = {
  failing: { badge: 'Failing', outcome: 'failed' },
  auth_failures: { badge: 'Key refused', outcome: 'failed' },
  endpoint_down: { badge: 'Endpoint down', outcome: 'failed' },
  calls_refused: { badge: 'Calls refused', outcome: 'failed' },
  out_of_credit: { badge: 'Out of credit', outcome: 'failed' },
  throttled: { badge: 'Throttled', outcome: 'rate_limited' },
  unfinished_calls: { badge: 'Unfinished calls', outcome: 'cancelled' },
  webhooks_failing: { badge: 'Webhooks failing' },
  n_plus_one: { badge: 'N+1' },
  repeated_calls: { badge: 'Repeated calls' },
  slowdown: { badge: 'Slowing down' },
  own_stall: { badge: 'Event loop blocked' },
  quota_running_out: { badge: 'Quota running out' },
  retries_hide_failures: { badge: 'Retrying' },
  connections_not_reused: { badge: 'Reconnecting' },
  pool_wait: { badge: 'Queueing' },
  deprecated: { badge: 'Deprecation' },
  new_vendor: { badge: 'New vendor' },
  more_calls: { badge: 'More calls' },
  more_tokens: { badge: 'More tokens' },
};

/** Names the vendor's worst finding. That most calls fail is worse than any warning, with or without a finding. */
export function badge({ name, calls, failed }: VendorSummary, findings: readonly Finding[]): HTMLElement {
  const named = (wanted: Finding['severity']): HTMLElement | undefined => {
    const found = findings.find(({ vendor, severity }) => vendor === name && severity === wanted);
    return found && h(`span.badge.${wanted}`, KINDS[found.kind]?.badge ?? wanted);
  };
  const failures =
    failed > 0
      ? h('span.badge.warning', `${formatShare(failed, calls)} failed`)
      : h('span.badge.fine', 'No failures');
  return named('problem') ?? (2 * failed > calls ? failures : (named('warning') ?? failures));
}

function wayToCalls({ kind, vendor, endpoints, route }: Finding): Child {
  if (kind === 'webhooks_failing') return undefined;
  if (kind === 'serial_calls') return link({ view: 'routes', route }, 'a', 'Waterfall ›');
  // These are about all that a route does, whichever vendor they name.
  if (route && (kind === 'more_calls' || kind === 'more_tokens')) return linkToCalls({ route }, 'Calls ›');
  const outcome = KINDS[kind]?.outcome;
  return linkToCalls({ vendor, route, outcome, endpoints: endpoints?.map(endpointName) }, 'Calls ›');
}

export function findingList(findings: readonly Finding[], { log }: Summary): HTMLElement {
  const [shown, more] = firstRows('findings', findings, SHOWN_AT_FIRST);
  const items = shown.map((finding) => {
    const { kind, severity, vendor, message, known } = finding;
    const item = h(
      'li',
      withAttributes(h(`span.mark.${severity}`), { role: 'img', 'aria-label': severity }),
      h('strong', vendor),
      h('span', message, known && ' ', known && h('span.badge.muted', 'Known from the baseline')),
      log && wayToCalls(finding),
    );
    return keyed(`${kind} ${vendor}`, item);
  });
  const none = h('p.muted', 'Nothing stands out. A finding appears once enough calls support it.');
  return panel('Findings', '', items.length > 0 ? h('ul.findings', ...items) : none, more);
}

export function changeList({ changes }: Summary): Child {
  if (!changes?.length) return undefined;
  const [shown, more] = firstRows('changes', changes, SHOWN_AT_FIRST);
  return panel('Since the baseline', '', h('ul.changes', ...shown.map((change) => h('li', change))), more);
}
