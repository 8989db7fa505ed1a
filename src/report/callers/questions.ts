// What a call asks for, as hashes. They stay in the process, and end with the inbound request.
import type { OutgoingRequest } from '../../capture/call-record';

/** Salesforce's cursor follows `/query/`. Notion's `/pages/` is followed by a true id, which is no small number. */
const PAGE_IN_PATH =
  /\/(?:page|offset|cursors?|after|before|next|scroll|query(?:All)?|parts?|chunks?)\/[^/]+|\bpages?[/_-]?\d{1,4}\b/gi;
const ID_FIELD =
  /^(?:id|(?:account|channel|contact|customer|item|order|product|subscription|user)(?:_?id)?)$/i;
/** In a query, these are more often a credential or a way round a cache. */
const ID_FIELD_OF_BODY = /^(?:bot|email|file|key|team|ts|usergroup)$/i;
/** PostgREST's filters. A range is a page, and a list is a batch. */
const EQUALS = /^eq\./;
const RANGE_OR_LIST = /^(?:[gl]te?|in)\./;
/** Headers that differ from call to call without changing the answer. */
const VOLATILE_HEADER =
  /trace|baggage|^b3$|^x-(?:b3|datadog|stainless)-|telemetry|(?:request|correlation|invocation)-id$|idempotency|date$/;

/** 53 bits of two multiplicative hashes. Loading node:crypto would slow every start down. */
export function digest(parts: readonly unknown[]): number {
  const text = parts.join('\n');
  let [low, high] = [0x811c9dc5, 0x9e3779b9];
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ text.charCodeAt(at), 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ text.charCodeAt(at), 0x5bd1e995);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

function fieldsOf(body: string): [string, unknown][] {
  try {
    return body.startsWith('{') ? Object.entries(JSON.parse(body) as object) : [...new URLSearchParams(body)];
  } catch {
    return [];
  }
}

function isIdInQuery([name, value]: [string, string]): boolean {
  return EQUALS.test(value) || (ID_FIELD.test(name) && !RANGE_OR_LIST.test(value));
}

/** A list of ids is a batch. */
function isIdInBody([name, value]: [string, unknown]): boolean {
  return (ID_FIELD.test(name) || ID_FIELD_OF_BODY.test(name)) && !Array.isArray(value);
}

/** The thing that a call asks for, whichever page of it. */
export function digestOfId({ destination }: OutgoingRequest, operation?: string, body = ''): number {
  const [path = '', query] = destination.path.split(/\?(.*)/s);
  const ids = [[...new URLSearchParams(query)].filter(isIdInQuery), fieldsOf(body).filter(isIdInBody)];
  const { host, port } = destination;
  return digest([host, port, path.replace(PAGE_IN_PATH, ''), operation, JSON.stringify(ids)]);
}

/** All of a request but its body. Undefined where its headers are not known. */
export function digestOfHead({
  method,
  destination,
  header,
  headerNames,
}: OutgoingRequest): number | undefined {
  const headers = headerNames?.().filter((name) => !VOLATILE_HEADER.test(name));
  const { host, port, path } = destination;
  return headers && digest([method, host, port, path, ...headers.sort().map(header)]);
}
