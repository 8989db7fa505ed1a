import { endpointName, formatCount, formatMs, formatOutcomes, plural } from '../format';
import { OVERFLOW_NAME } from '../summary/bounded';
import type { EndpointSummary, Totals, WebhookSummary } from '../summary/summary';
import {
  atMostAFew,
  faultsOf,
  fromSummary,
  fromWhere,
  MIN_EVENTS,
  most,
  ofAllCalls,
  type Rule,
} from './rule';

const MIN_FAILING_SHARE = 0.05;
/** Fewer faults than this may be one call's attempts, if a success is among them. */
const MIN_FAULTS_BESIDE_A_SUCCESS = 5;
const LONG_WAIT_MS = 1000;
/** How vendors that do not answer 401 or 403 say the same. */
const KEY_REFUSED =
  /^(?:invalid_auth|not_authed|token_(?:revoked|expired)|account_inactive|unauthenticated|(?:UnrecognizedClient|ExpiredToken|InvalidSignature)(?:Exception)?|authentication_error)$/i;

function describeFaults({ failures }: Totals): string {
  const { client_error: _ours, rate_limited: _throttled, ...theirs } = failures;
  return formatOutcomes(theirs);
}

const isFailing = (totals: Pick<Totals, 'calls' | 'failures'>): boolean =>
  faultsOf(totals) >= Math.max(MIN_EVENTS, MIN_FAILING_SHARE * totals.calls);

export const failing = fromSummary((vendor) => {
  if (!isFailing(vendor)) return [];
  const count = faultsOf(vendor);
  const side =
    vendor.failures.server_error === count ? "on the vendor's side" : 'at the vendor or on the way there';
  const worst = most(vendor.endpoints, faultsOf);
  const share = faultsOf(worst) === count ? 'all' : formatCount(faultsOf(worst));
  return [
    `${ofAllCalls(count, vendor)} failed ${side}: ${describeFaults(vendor)}, ${share} on ${endpointName(worst)}.`,
  ];
});

function isDown(endpoint: EndpointSummary): boolean {
  const faults = faultsOf(endpoint);
  const least = endpoint.outcomes.success ? MIN_FAULTS_BESIDE_A_SUCCESS : MIN_EVENTS;
  return faults >= least && faults > endpoint.calls / 2 && endpoint.template !== OVERFLOW_NAME;
}

export const endpointDown = fromSummary((vendor) => {
  if (isFailing(vendor)) return [];
  const messages = vendor.endpoints
    .filter(isDown)
    .map(
      (endpoint) =>
        `${endpointName(endpoint)}${fromWhere(endpoint)} failed on ${ofAllCalls(faultsOf(endpoint), endpoint)}: ` +
        `${describeFaults(endpoint)}, while the vendor's total looks fine. Check its status page, and what you send.`,
    );
  return atMostAFew(messages, 'more endpoints fail on most of their calls');
});

export const authFailures: Rule = () => {
  let refusals = 0;
  let latest: string | number | undefined;
  return {
    onCall({ failed, outcome, status, errorType = '' }) {
      const isByStatus = status === 401 || status === 403;
      if (!failed || outcome !== 'client_error' || !(isByStatus || KEY_REFUSED.test(errorType))) return;
      refusals++;
      latest = isByStatus ? status : errorType;
    },
    // Exactly half is a challenge, or an expired token, before each good call.
    messages(vendor) {
      if (refusals < MIN_EVENTS || refusals <= vendor.calls / 2) return [];
      const worst = most(vendor.endpoints, ({ failures }) => failures.client_error ?? 0);
      return [
        `The key was refused (${latest}) on ${ofAllCalls(refusals, vendor)}, such as ${endpointName(worst)}` +
          `${fromWhere(worst)}. Check that it is set, has not expired, and is allowed to do this.`,
      ];
    },
  };
};

export const retriesHideFailures: Rule = () => {
  let recoveries = 0;
  return {
    onCall({ resendCount, outcome }) {
      if (resendCount && outcome === 'success') recoveries++;
    },
    messages(vendor) {
      if (recoveries < MIN_EVENTS) return [];
      return [
        `Retries hide failures: ${plural(recoveries, 'call')} succeeded only on a retry. ` +
          `${ofAllCalls(vendor.retries, vendor)} were retries.`,
      ];
    },
  };
};

/** Stopping a busy process cuts off a call or two that had only just begun, which deserves no warning. */
export function unfinishedCalls(when: 'hung' | 'cut off'): Rule {
  return () => {
    let longestMs = 0;
    return {
      onCall({ unfinished, durationMs }) {
        if (unfinished) longestMs = Math.max(longestMs, durationMs);
      },
      messages({ unfinished, endpoints }) {
        const hung = unfinished >= MIN_EVENTS || longestMs >= LONG_WAIT_MS;
        if (unfinished === 0 || hung !== (when === 'hung')) return [];
        const worst = most(endpoints, (endpoint) => endpoint.unfinished);
        const share = worst.unfinished < unfinished ? `${formatCount(worst.unfinished)} ` : '';
        return [
          `${plural(unfinished, 'call')} had no reply when the process ended, after up to ${formatMs(longestMs)}, ` +
            `${share}on ${endpointName(worst)}${fromWhere(worst)}. Give calls a timeout, and await them before the exit.`,
        ];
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
    `The application failed ${formatCount(failed)} of ${plural(calls, 'webhook')}: ${formatOutcomes(worst.failures)}` +
      `${worst.event === undefined ? '' : ` on ${worst.event}`}. ${advice}, then have the events sent again.`,
  ];
}
