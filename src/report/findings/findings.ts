import type { Attribution, InboundRequest } from '../../facts/attribution';
import type { ObservedCall } from '../../facts/call-notes';
import type { PhaseTimes } from '../summary/phases';
import type { Finding, VendorSummary, WebhookSummary } from '../summary/summary';
import { nPlusOne, repeatedCalls } from './callers';
import { deprecated } from './deprecation';
import {
  authFailures,
  endpointDown,
  failing,
  retriesHideFailures,
  unfinishedCalls,
  webhooksFailing,
} from './failures';
import { quotaRunningOut, throttled } from './quotas';
import type { Rule } from './rule';
import { slowdown } from './slowdown';
import { connectionsNotReused, ownStall, poolWait, timeSpent } from './timing';

// The most urgent first.
const RULES: readonly (readonly [Finding['kind'], Finding['severity'], Rule])[] = [
  ['auth_failures', 'problem', authFailures],
  ['failing', 'problem', failing],
  ['endpoint_down', 'problem', endpointDown],
  ['throttled', 'problem', throttled],
  ['quota_running_out', 'problem', quotaRunningOut],
  ['unfinished_calls', 'warning', unfinishedCalls('hung')],
  ['n_plus_one', 'warning', nPlusOne],
  ['repeated_calls', 'warning', repeatedCalls],
  ['slowdown', 'warning', slowdown],
  ['own_stall', 'warning', ownStall],
  ['retries_hide_failures', 'warning', retriesHideFailures],
  ['connections_not_reused', 'warning', connectionsNotReused],
  ['pool_wait', 'warning', poolWait],
  ['deprecated', 'warning', deprecated],
  ['unfinished_calls', 'note', unfinishedCalls('cut off')],
  ['vendor_time', 'note', timeSpent("the vendor's own", (times) => times.vendor)],
  ['network_time', 'note', timeSpent("the network's", (times) => times.connect + times.network)],
];

/** Shows one vendor's calls to every rule. */
export class VendorFindings {
  /** In the order of the rules. */
  readonly detectors = RULES.map(([, , rule]) => rule());

  onCall(call: ObservedCall, phases: Readonly<PhaseTimes>, endpoint: string): void {
    for (const detector of this.detectors) detector.onCall?.(call, phases, endpoint);
  }

  onAttribution(attribution: Attribution): void {
    for (const detector of this.detectors) detector.onAttribution?.(attribution);
  }

  onInbound(request: InboundRequest): void {
    for (const detector of this.detectors) detector.onInbound?.(request);
  }
}

export function drawFindings(
  vendors: readonly VendorSummary[],
  findingsOf: (vendor: string) => VendorFindings | undefined,
  webhooks: readonly WebhookSummary[],
  now: number,
): Finding[] {
  const ofWebhooks = [...new Set(webhooks.map(({ vendor }) => vendor))].flatMap((vendor) =>
    webhooksFailing(webhooks.filter((each) => each.vendor === vendor)).map((message): Finding => ({
      kind: 'webhooks_failing',
      severity: 'problem',
      vendor,
      message,
    })),
  );
  const ofCalls = RULES.flatMap(([kind, severity], index) =>
    vendors.flatMap((summary) => {
      const messages = findingsOf(summary.name)?.detectors[index]?.messages(summary, now) ?? [];
      return messages.map((message) => ({ kind, severity, vendor: summary.name, message }));
    }),
  );
  return [...ofWebhooks, ...ofCalls];
}
