import type { Attribution, InboundRequest } from '../../facts/attribution';
import type { ObservedCall } from '../../facts/call-notes';
import { noTime, type PhaseTimes } from '../summary/phases';
import type { Finding, VendorSummary, WebhookSummary } from '../summary/summary';
import { cutAnswers } from './answers';
import { nPlusOne, repeatedCalls, serialCalls } from './callers';
import { connectionsNotReused, poolWait } from './connections';
import { deprecated } from './deprecation';
import { endpointDown, failing, retriesHideFailures, unfinishedCalls, webhooksFailing } from './failures';
import { quotaRunningOut, throttled } from './quotas';
import { authFailures, callsRefused, outOfCredit } from './refusals';
import type { Rule } from './rule';
import { slowdown } from './slowdown';
import { ownStall, timeSpent } from './timing';

// The most urgent first.
const RULES: readonly (readonly [Finding['kind'], Finding['severity'], Rule])[] = [
  ['auth_failures', 'problem', authFailures],
  ['out_of_credit', 'problem', outOfCredit],
  ['calls_refused', 'problem', callsRefused],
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
  ['cut_answers', 'note', cutAnswers('limit')],
  ['cut_answers', 'note', cutAnswers('blocked')],
  ['serial_calls', 'note', serialCalls],
  ['vendor_time', 'note', timeSpent('at the vendor', (times) => times.vendor)],
  ['network_time', 'note', timeSpent('on the network', (times) => times.connect + times.network)],
];

/** Shows one vendor's calls to every rule. */
export class VendorFindings {
  /** In the order of the rules. */
  readonly detectors = RULES.map(([, , rule]) => rule());

  onCall(call: ObservedCall, phases: Readonly<PhaseTimes>, endpoint: string): void {
    const times = call.longPoll ? noTime() : phases;
    for (const detector of this.detectors) detector.onCall?.(call, times, endpoint);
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
      const claims = findingsOf(summary.name)?.detectors[index]?.claims(summary, now) ?? [];
      return claims.map((claim) => ({ kind, severity, vendor: summary.name, ...claim }));
    }),
  );
  return [...ofWebhooks, ...ofCalls];
}
