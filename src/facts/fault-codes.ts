// What a vendor's own code says of a call, where the status alone would mislead.
import type { Reply } from '../capture/call-record';
import type { Outcome } from '../base/vendor-call';
import type { Vendor } from '../vendors/catalog';
import type { BodyReading } from './bodies/body-reader';
import { BoundedNames, OTHER } from './bounded-names';
import { judgeStatus } from './outcome';
import type { Verdict } from './verdict';

const errorTypes = new BoundedNames(100);
const errorCodes = new BoundedNames(100);
const SHORT_CODE = /^(?:[45]\d\d|-32\d{3}|(?!.*\d{3})[A-Za-z][\w.-]{1,63})$/;

/** The words of GraphQL servers and AI streams, compared in lower case and without separators. */
const COMMON_CODES: readonly (readonly [Outcome, RegExp])[] = [
  [
    'rate_limited',
    /^(?:429|529)$|throttl|ratelimit|toomanyrequests|resourceexhausted|overloaded|slowdown|insufficientquota|quotalimited/,
  ],
  ['timeout', /time(?:d)?out|deadlineexceeded/],
  ['server_error', /^5\d\d$|^internal|servererror|unavailable|^apierror$|^unknown(?:error)?$/],
  [
    'client_error',
    /^4\d\d$|invalid|validation|notfound|forbidden|denied|unauth|authentication|permission|badrequest|exceeded|toolarge|content(?:filter|policy)|billing/,
  ],
  // JSON-RPC's and MCP's codes for a request that is wrong. A tool's own error mostly comes of its arguments.
  ['client_error', /^32(?:700|60[0-2]|002|02[0-2]|042)$|^toolerror$/],
];

function ownOutcome({ faults }: Vendor, code: string): Outcome | undefined {
  const lowerCase = code.toLowerCase();
  const entry = Object.entries(faults?.outcomes ?? {}).find(([, codes]) =>
    codes.some((known) => known.toLowerCase() === lowerCase),
  );
  return entry?.[0] as Outcome | undefined;
}

function commonOutcome(code: string): Outcome | undefined {
  const word = code.toLowerCase().replace(/[^a-z\d]/g, '');
  return COMMON_CODES.find(([, pattern]) => pattern.test(word))?.[0];
}

/** AWS puts a namespace before a code, and an address or the sender after it. */
const bareCode = (text: string): string =>
  text
    .replace(/[:;,].*/s, '')
    .replace(/^[\w.]*#/, '')
    .trim();

const codesInHeaders = ({ faults }: Vendor, reply: Reply): string[] =>
  (faults?.headers ?? []).flatMap((name) => reply.header(name) || []);

/** The vendor's word for what went wrong in an error reply. A number would only repeat the status. */
export function readErrorCode(
  vendor: Vendor,
  reply: Reply,
  body: BodyReading | undefined,
): string | undefined {
  const code = [...codesInHeaders(vendor, reply), ...(body?.errorNames ?? [])]
    .map((text) => bareCode(text ?? ''))
    .find((word) => SHORT_CODE.test(word) && !/^\d/.test(word));
  return code && errorCodes.admit(vendor.name, code);
}

/** Undefined where no code changes what the status says. */
export function judgeCodes(vendor: Vendor, reply: Reply, body: BodyReading | undefined): Verdict | undefined {
  if (!vendor.faults && !body) return undefined;
  const inHeaders = codesInHeaders(vendor, reply);
  const fault = body?.fault ?? (inHeaders.length > 0 ? 'client_error' : undefined);
  if (reply.status < 400 && (reply.status >= 300 || !fault)) return undefined;

  const codes = [...inHeaders, ...(body?.codes ?? [])].map(bareCode).filter((code) => SHORT_CODE.test(code));
  const outcomeOf = (code: string): Outcome | undefined => ownOutcome(vendor, code) ?? commonOutcome(code);
  if (reply.status >= 400) {
    // A vendor that lists its codes is taken at its word.
    const listed = (code: string): Outcome | undefined =>
      vendor.faults ? ownOutcome(vendor, code) : outcomeOf(code);
    return codes.some((code) => listed(code) === 'rate_limited')
      ? judgeStatus(reply.status, true)
      : undefined;
  }
  // A number is the last resort, since a word says more.
  const words = [...codes].sort((a, b) => Number(/^\d/.test(a)) - Number(/^\d/.test(b)));
  const code = words.find(outcomeOf) ?? words[0];
  if (code === undefined) return { outcome: fault!, errorType: OTHER };
  return { outcome: outcomeOf(code) ?? fault!, errorType: errorTypes.admit(vendor.name, code) };
}
