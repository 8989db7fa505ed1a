import type { Outcome } from '../../base/vendor-call';
import type { ObservedCall } from '../../facts/call-notes';
import { endpointName, formatCount, formatFailures, formatMs, formatOutcomes, plural } from '../format';
import { OVERFLOW_NAME } from '../summary/bounded';
import type { Totals, WebhookSummary } from '../summary/summary';
import { type Case, countOf, endpointsOf, Evidence, exampleOf, fromCalls } from './evidence';
import { isOutOfCredit } from './refusals';
import { about, atMostAFew, fromWhere, MIN_EVENTS, most, ofAllCalls, type Rule } from './rule';

/** Failures that are no refusal. */
const FAULTS: readonly Outcome[] = ['server_error', 'timeout', 'network_error'];
const MIN_FAILING_SHARE = 0.05;
/** Fewer faults than this may be one call's attempts, if a success is among them. */
const MIN_FAULTS_BESIDE_A_SUCCESS = 5;
const LONG_WAIT_MS = 1000;

const isFault = (call: ObservedCall): boolean =>
  call.failed && FAULTS.includes(call.outcome) && !isOutOfCredit(call);

function faultsOf({ failures }: Pick<Totals, 'failures'>): number {
  return FAULTS.reduce((sum, outcome) => sum + (failures[outcome] ?? 0), 0);
}

function describeFaults({ failures, reasons }: Totals): string {
  const { client_error: _ours, rate_limited: _throttled, ...theirs } = failures;
  return formatFailures({ failures: theirs, reasons });
}

const isFailing = (cases: readonly Case[], { calls }: Totals): boolean =>
  countOf(cases) >= Math.max(MIN_EVENTS, MIN_FAILING_SHARE * calls);

export const failing = fromCalls(isFault, (cases, vendor) => {
  if (!isFailing(cases, vendor)) return [];
  const [count, [worst]] = [countOf(cases), cases];
  const side =
    vendor.failures.server_error === count ? "on the vendor's side" : 'at the vendor or on the way there';
  const share = worst.count === count ? 'All' : `${formatCount(worst.count)} of them`;
  const message =
    `${ofAllCalls(count, vendor)} failed ${side}: ${describeFaults(vendor)}. ` +
    `${share} went to ${endpointName(worst.endpoint)}${fromWhere(worst.endpoint)}. ${exampleOf(worst)}`;
  return [about(endpointsOf(cases), message)];
});

function isDown({ endpoint, count }: Case): boolean {
  const least = endpoint.outcomes.success ? MIN_FAULTS_BESIDE_A_SUCCESS : MIN_EVENTS;
  return count >= least && count > endpoint.calls / 2 && endpoint.template !== OVERFLOW_NAME;
}

export const endpointDown = fromCalls(isFault, (cases, vendor) => {
  if (isFailing(cases, vendor)) return [];
  const claims = cases.filter(isDown).map((each) => {
    const { endpoint, count } = each;
    const message =
      `${endpointName(endpoint)}${fromWhere(endpoint)} failed on ${ofAllCalls(count, endpoint)}: ` +
      `${describeFaults(endpoint)}. Check the vendor's status page, and what you send. ${exampleOf(each)}`;
    return about([endpoint], message);
  });
  return atMostAFew(claims, 'more endpoints fail on most of their calls');
});

export const retriesHideFailures: Rule = () => {
  let recoveries = 0;
  return {
    onCall({ resendCount, outcome }) {
      if (resendCount && outcome === 'success') recoveries++;
    },
    claims(vendor) {
      if (recoveries < MIN_EVENTS) return [];
      const message =
        `Retries hide failures: ${plural(recoveries, 'call')} succeeded only on a retry. ` +
        `${ofAllCalls(vendor.retries, vendor)} were retries.`;
      return [{ message }];
    },
  };
};

/** Stopping a busy process cuts off a call or two that had only just begun, which deserves no warning. */
export function unfinishedCalls(when: 'hung' | 'cut off'): Rule {
  return () => {
    const evidence = new Evidence();
    let longestMs = 0;
    return {
      onCall(call, _phases, endpoint) {
        // A long poll and a stream of events are meant to stay open.
        if (!call.unfinished || call.longPoll || call.streamed) return;
        evidence.add(call, endpoint);
        longestMs = Math.max(longestMs, call.durationMs);
      },
      claims(vendor) {
        const cases = evidence.cases(vendor);
        const [count, [worst]] = [countOf(cases), cases];
        const hung = count >= MIN_EVENTS || longestMs >= LONG_WAIT_MS;
        if (!worst || hung !== (when === 'hung')) return [];
        const share = worst.count < count ? `${formatCount(worst.count)} ` : '';
        const message =
          `${plural(count, 'call')} had no reply when the process ended, after up to ${formatMs(longestMs)}, ` +
          `${share}on ${endpointName(worst.endpoint)}${fromWhere(worst.endpoint)}. ` +
          'Give calls a timeout, and await them before the exit.';
        return [about(endpointsOf(cases), message)];
      },
    };
  };
}

/** `webhooks` are those of one vendor. A few refusals are forged or stale signatures, rightly turned away. */
export function webhooksFailing(webhooks: readonly WebhookSummary[]): string[] {
  const sum = (amountOf: (each: WebhookSummary) => number): number =>
    webhooks.reduce((total, each) => total + amountOf(each), 0);
  const [calls, failed, faults] = [sum((each) => each.calls), sum((each) => each.failed), sum(faultsOf)];
  const isBroken = faults >= Math.max(Math.min(2, calls), MIN_FAILING_SHARE * calls);
  if (!isBroken && !(failed >= MIN_EVENTS && failed > calls / 2)) return [];
  const worst = most(webhooks, (each) => each.failed);
  const advice = isBroken ? 'Fix the handler' : "Check the handler's route and signing secret";
  return [
    `Your application failed ${formatCount(failed)} of ${plural(calls, 'webhook')}: ${formatOutcomes(worst.failures)}` +
      `${worst.event === undefined ? '' : ` on ${worst.event}`}. ${advice}, then have the events sent again.`,
  ];
}
