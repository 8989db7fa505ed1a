// A vendor refuses a call for the account's credit, for its key, or for what the call asks.
import type { ObservedCall } from '../../facts/call-notes';
import { endpointName, formatFailures } from '../format';
import { OVERFLOW_NAME } from '../summary/bounded';
import type { VendorSummary } from '../summary/summary';
import { type Case, countOf, endpointsOf, Evidence, exampleOf, fromCalls } from './evidence';
import { about, atMostAFew, fromWhere, MIN_EVENTS, ofAllCalls, type Rule } from './rule';

// Codes are compared in lower case, without what stands between their words.
const NO_CREDIT =
  /^(?:insufficient(?:quota|credits?)|billing(?:error|hardlimitreached|notactive)|creditbalanceexhausted|creditlimit|exceededcurrentquotaerror)$/;
/** How vendors that do not answer 401 or 403 say the same. */
const KEY_REFUSED =
  /^(?:invalid(?:auth|apikey)|apikey(?:invalid|expired)|notauthed|token(?:revoked|expired)|accountinactive|unauthenticated|(?:unrecognizedclient|expiredtoken|invalidsignature)(?:exception)?|authenticationerror)$/;
const NOT_THERE = /notfound|nosuch|notexist|nonexistent|resourcemissing/;
/** It is done already, somebody else was first, or the user has yet to agree. */
const NOTHING_TO_DO = /already|conditional|precondition|conflict|duplicate|inuse|authorizationpending/;
/** The name of a look-up, where its method does not tell. */
const LOOKS_UP =
  /(?:^|[^a-z])(?:get|head|describe|look_?up|find|search|info|retrieve|fetch|exists|delete|remove)(?![a-z])/;
/** Statuses by which a vendor gives an ordinary answer: a card is declined, a row or a file is not there. */
const ANSWERS_BY_STATUS = /^(?:stripe 402 |supabase 406 GET |supabase 400 GET \/storage\/)/;

function codeOf({ errorCode, errorType = '' }: ObservedCall): string {
  return (errorCode ?? errorType).toLowerCase().replace(/[^a-z]/g, '');
}

export function isOutOfCredit(call: ObservedCall): boolean {
  if (!call.failed) return false;
  const code = codeOf(call);
  // A payment provider says these of a customer's money, not of the account's own.
  const ofAModel = call.status === 402 || code === 'insufficientbalance';
  return NO_CREDIT.test(code) || (ofAModel && call.requestModel !== undefined);
}

function isRefusal(call: ObservedCall): boolean {
  return call.failed && call.outcome === 'client_error' && !isOutOfCredit(call);
}

function isKeyRefusal(call: ObservedCall): boolean {
  return isRefusal(call) && (call.status === 401 || call.status === 403 || KEY_REFUSED.test(codeOf(call)));
}

function isLookUp({ method, template, operation, graphql }: ObservedCall): boolean {
  if (graphql) return graphql.type !== 'mutation';
  if ((method === 'GET' || method === 'DELETE') && /\/[^/]*[:*]/.test(template)) return true;
  return LOOKS_UP.test((operation ?? template).replace(/\B[A-Z]/g, ' $&').toLowerCase());
}

/** Whether the refusal may be the very answer that the application asked for. */
function mayBeAnAnswer(call: ObservedCall): boolean {
  const { vendor, method, template, status, service } = call;
  const code = codeOf(call);
  if (method === 'HEAD' || status === 409 || status === 412 || NOTHING_TO_DO.test(code)) return true;
  if (ANSWERS_BY_STATUS.test(`${vendor} ${status} ${method} ${template}`)) return true;
  // AWS says "not found" and "the condition does not hold" with a 400, which only its code tells from a mistake.
  if (service !== undefined && status === 400 && code === '') return true;
  return (status === 404 || status === 410 || NOT_THERE.test(code)) && isLookUp(call);
}

/** Exactly half is a challenge, or an expired token, before each good call. */
function isKeyBad(cases: readonly Case[], { calls }: VendorSummary): boolean {
  return countOf(cases) >= MIN_EVENTS && countOf(cases) > calls / 2;
}

export const outOfCredit = fromCalls(isOutOfCredit, (cases, vendor) => [
  about(
    endpointsOf(cases),
    `The account is out of credit, so the vendor refused ${ofAllCalls(countOf(cases), vendor)}. ` +
      `A retry will not help: add credit, or raise the spending limit. ${exampleOf(cases[0])}`,
  ),
]);

export const authFailures = fromCalls(isKeyRefusal, (cases, vendor) => {
  if (!isKeyBad(cases, vendor)) return [];
  const { endpoint } = cases[0];
  const message =
    `The key was refused on ${ofAllCalls(countOf(cases), vendor)}, such as ${endpointName(endpoint)}${fromWhere(endpoint)}. ` +
    `Check that it is set, has not expired, and is allowed to do this. ${exampleOf(cases[0])}`;
  return [about(endpointsOf(cases), message)];
});

function isAlwaysRefused({ endpoint, count }: Case): boolean {
  const isOneEndpoint = endpoint.template !== OVERFLOW_NAME;
  return isOneEndpoint && !endpoint.outcomes.success && count >= MIN_EVENTS && count > endpoint.calls / 2;
}

export const callsRefused: Rule = () => {
  const [all, forTheKey, forOtherCauses] = [new Evidence(), new Evidence(), new Evidence()];
  return {
    onCall(call, _phases, endpoint) {
      if (isKeyRefusal(call)) forTheKey.add(call, endpoint);
      if (!isRefusal(call) || mayBeAnAnswer(call)) return;
      all.add(call, endpoint);
      if (!isKeyRefusal(call)) forOtherCauses.add(call, endpoint);
    },
    claims(vendor) {
      // A bad key has its own finding.
      const refusals = isKeyBad(forTheKey.cases(vendor), vendor) ? forOtherCauses : all;
      const claims = refusals
        .cases(vendor)
        .filter(isAlwaysRefused)
        .map((each) =>
          about(
            [each.endpoint],
            `No call to ${endpointName(each.endpoint)}${fromWhere(each.endpoint)} has succeeded: ` +
              `${formatFailures(each.endpoint)}. The vendor refuses what you send, so check the ` +
              `${each.endpoint.model === undefined ? 'request' : "model's name and the request"}. ${exampleOf(each)}`,
          ),
        );
      return atMostAFew(claims, 'more endpoints refuse every call');
    },
  };
};
