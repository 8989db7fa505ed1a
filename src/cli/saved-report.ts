// Reads the JSON that `run --json` of any release has written. A field that an older one lacks is optional, and one
// that a later one adds passes through.
import * as v from 'valibot';
import { PACKAGE_NAME } from '../base/version';
import type { Summary } from '../report/summary/summary';
import { readGivenFile } from './read-file';

const MAX_FILE_MB = 50;
const MAX_TEXT_LENGTH = 10_000;

const text = v.pipe(v.string(), v.maxLength(MAX_TEXT_LENGTH));
const number = v.pipe(v.number(), v.finite());
// Past this, a date cannot be printed.
const time = v.pipe(number, v.minValue(0), v.maxValue(8e15));
const { looseObject: object, optional, array } = v;
const [maybeText, maybeNumber] = [optional(text), optional(number)];
const listOr = <Item extends v.GenericSchema>(item: Item): v.GenericSchema => optional(array(item), []);

const outcome = v.picklist(
  'success client_error rate_limited server_error timeout network_error cancelled'.split(' '),
);
const byOutcome = v.record(outcome, number);
const byName = v.record(text, number);
const percentiles = optional(object({ p50: number, p95: number, p99: number }));
const tokenParts = { cacheRead: maybeNumber, cacheWrite: maybeNumber, reasoning: maybeNumber };
const cost = { costUsd: maybeNumber, unpricedCalls: maybeNumber, unpricedFor: optional(byName) };
const spending = { ...cost, tokens: optional(object({ input: number, output: number, ...tokenParts })) };
const identity = { method: maybeText, template: text, operation: maybeText, model: maybeText };
const caller = { route: maybeText, source: maybeText };
const quota = {
  unit: v.picklist(['requests', 'tokens']),
  bucket: maybeText,
  model: maybeText,
  limit: maybeNumber,
  remaining: number,
  resetAt: optional(time),
  at: time,
};

const totals = {
  ...spending,
  calls: number,
  failed: number,
  outcomes: byOutcome,
  failures: byOutcome,
  reasons: optional(array(object({ outcome, status: maybeNumber, code: maybeText, calls: number }))),
  longPolls: maybeNumber,
  unfinished: optional(number, 0),
  retries: number,
  coldStarts: number,
  latencyMs: percentiles,
  coldLatencyMs: percentiles,
  timeMs: byName,
  quota: optional(object(quota)),
};

const endpoint = object({
  ...totals,
  ...identity,
  statuses: optional(byName, {}),
  errors: optional(byName),
  timeShare: maybeNumber,
  streamTtfbMs: percentiles,
  firstChunkMs: percentiles,
  callers: listOr(object({ ...caller, ...spending, calls: number })),
  sunsetAt: optional(time),
});

const vendor = object({
  ...totals,
  name: text,
  endpoints: array(endpoint),
  quotas: array(
    object({
      ...quota,
      history: array(object({ at: time, remaining: number })),
      usedPerSecond: maybeNumber,
      runsOutAt: optional(time),
    }),
  ),
  timeline: array(object({ at: time, calls: number, failed: number, p50: maybeNumber, p95: maybeNumber })),
  tokensByModel: listOr(object({ input: number, output: number, model: maybeText, ...tokenParts, ...cost })),
});

const call = object({
  ...identity,
  ...caller,
  startedAt: time,
  durationMs: number,
  timeMs: byName,
  vendor: maybeText,
  host: maybeText,
  status: maybeNumber,
  outcome,
  errorType: maybeText,
  errorCode: maybeText,
  requestId: maybeText,
  tokens: optional(byName),
  costUsd: maybeNumber,
  inbound: maybeText,
});

const REPORT = object({
  startedAt: time,
  takenAt: time,
  calls: number,
  failed: number,
  ...spending,
  vendors: array(vendor),
  webhooks: listOr(
    object({
      vendor: text,
      event: maybeText,
      calls: number,
      failed: number,
      failures: byOutcome,
      latencyMs: percentiles,
    }),
  ),
  findings: array(
    object({
      kind: text,
      severity: v.picklist(['problem', 'warning', 'note']),
      vendor: text,
      message: text,
      endpoints: optional(array(object(identity))),
      route: maybeText,
      known: optional(v.boolean()),
    }),
  ),
  otherHosts: array(text),
  hosts: optional(array(vendor)),
  routes: optional(
    array(object({ route: text, requests: number, calls: number, timeMs: number, ...spending })),
  ),
  log: optional(array(call)),
  pricesDate: maybeText,
  changes: optional(array(text)),
});

const NO_REPORT = `it is not a report that "${PACKAGE_NAME} run --json" has written`;

function parse(json: string): unknown {
  try {
    // Tools that rewrite JSON put null for what is missing.
    return JSON.parse(json, (_key, value: unknown) => value ?? undefined);
  } catch {
    // The parser's own message quotes the file.
    throw new Error(`${NO_REPORT}: it is ${json.trim() === '' ? 'empty' : 'not JSON, or it is cut off'}`);
  }
}

/** Throws one sentence that names the file. */
export function readSavedReport(path: string): Summary {
  return readGivenFile(path, MAX_FILE_MB, ({ text: json }) => {
    const result = v.safeParse(REPORT, parse(json), { abortEarly: true });
    if (result.success) return result.output as unknown as Summary;
    const field = v.getDotPath(result.issues[0])?.slice(0, 100);
    throw new Error(field ? `${NO_REPORT}: "${field}" is missing or wrong` : NO_REPORT);
  });
}
