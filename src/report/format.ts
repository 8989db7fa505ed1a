// Wording shared by the terminal report and the live page, so it uses nothing of Node or the DOM.
import type { EndpointIdentity } from '../facts/attribution';
import type { Outcome, VendorCall } from '../base/vendor-call';
import type {
  Caller,
  FailureReason,
  OutcomeCounts,
  QuotaLeft,
  Spending,
  Summary,
  Tokens,
  Totals,
  WebhookSummary,
} from './summary/summary';

const OUTCOME_LABELS: Readonly<Record<Outcome, string>> = {
  success: 'success',
  client_error: 'client error',
  rate_limited: 'rate limited',
  server_error: 'server error',
  timeout: 'timeout',
  network_error: 'network error',
  cancelled: 'cancelled',
};

export const NO_VALUE = '–';
const SHOWN_REASONS = 3;
/** Under a country's ending these name no company, as in `acme.co.uk`. */
const PUBLIC_SECOND_LEVEL =
  /\.(?:ac|co|com|edu|go|gob|gouv|gov|govt|ltd|me|mil|ne|net|or|org|plc)(?=\.[a-z]{2}$)/;

/** Spells out what a terminal would obey, or what would reorder the text around it. */
export function visible(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function formatCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Never rounds a few to none, or most to all. */
export function formatShare(part: number, whole: number): string {
  const percent = whole > 0 ? Math.round((100 * part) / whole) : 0;
  if (percent === 0 && part > 0) return '<1%';
  return percent === 100 && part < whole ? '>99%' : `${percent}%`;
}

export function formatMs(ms: number): string {
  if (ms < 9.95) return `${ms.toFixed(1)} ms`;
  if (ms < 999.5) return `${Math.round(ms)} ms`;
  return ms < 99_950 ? `${(ms / 1000).toFixed(ms < 9995 ? 2 : 1)} s` : formatPeriod(ms);
}

export function formatPeriod(ms: number): string {
  const seconds = Math.max(1, Math.round(ms / 1000));
  if (seconds < 180) return `${seconds} s`;
  return seconds < 10_800 ? `${Math.round(seconds / 60)} min` : `${Math.round(seconds / 3600)} h`;
}

export function sortedOutcomes(counts: OutcomeCounts): [Outcome, number][] {
  return (Object.entries(counts) as [Outcome, number][]).sort((a, b) => b[1] - a[1]);
}

function formatOutcome([outcome, count]: [Outcome, number]): string {
  const label = OUTCOME_LABELS[outcome];
  return /error|timeout/.test(label) ? plural(count, label) : `${formatCount(count)} ${label}`;
}

export function formatOutcomes(counts: OutcomeCounts): string {
  return sortedOutcomes(counts).map(formatOutcome).join(', ');
}

type Reason = Omit<FailureReason, 'calls'>;

/** Of a call that has failed. */
export function reasonOf(call: Pick<VendorCall, 'outcome' | 'status' | 'errorType' | 'errorCode'>): Reason {
  const { outcome, status, errorType, errorCode } = call;
  return { outcome, status, code: errorCode ?? (errorType === String(status) ? undefined : errorType) };
}

/** Such as `404 model_not_found` or `ENOTFOUND`. It is empty where nothing but the outcome is known. */
export function reasonName({ outcome, status = 0, code }: Reason): string {
  return [status >= 300 && status, code !== '_OTHER' && code !== outcome && code].filter(Boolean).join(' ');
}

/** Such as `404 model_not_found`, or `2 × 503, 1 × 500`. */
function formatReasons(reasons: readonly FailureReason[]): string {
  const named = reasons.filter(reasonName);
  if (reasons.length === 1) return named.map(reasonName).join();
  const shown = named
    .slice(0, SHOWN_REASONS)
    .map((each) => `${formatCount(each.calls)} × ${reasonName(each)}`);
  const hidden = named.length - shown.length;
  return shown.join(', ') + (hidden > 0 ? ` and ${plural(hidden, 'more error')}` : '');
}

/** Each outcome of a vendor's or an endpoint's failures with its errors, such as `12 network errors (ENOTFOUND)`. */
export function formatFailures({ failures, reasons = [] }: Pick<Totals, 'failures' | 'reasons'>): string {
  return sortedOutcomes(failures)
    .map((failure) => {
      const why = formatReasons(reasons.filter(({ outcome }) => outcome === failure[0]));
      return formatOutcome(failure) + (why && ` (${why})`);
    })
    .join(', ');
}

/** Cents from a dollar on, and three digits below it, because one call costs a fraction of a cent. */
export function formatUsd(usd: number): string {
  if (usd > 0 && usd < 0.000_001) return '<$0.000001';
  const digits = usd > 0 && usd < 1 ? Math.min(6, 2 - Math.floor(Math.log10(usd))) : 2;
  return `$${usd.toLocaleString('en-US', { minimumFractionDigits: 2, maximumFractionDigits: digits })}`;
}

/** `$1.20`, `$1.20 + 3 unpriced` or `3 unpriced`. With `per`, the dollars are an average over that many. */
export function formatCost({ costUsd, unpricedCalls }: Spending, per = 1): string {
  const parts = [
    costUsd !== undefined && formatUsd(costUsd / per),
    unpricedCalls && `${formatCount(unpricedCalls)} unpriced`,
  ];
  return parts.filter(Boolean).join(' + ') || NO_VALUE;
}

/** How much of the input was read from a cache. */
export function formatCacheShare(tokens: Partial<Tokens> | undefined): string {
  return tokens?.input && tokens.cacheRead !== undefined
    ? formatShare(tokens.cacheRead, tokens.input)
    : NO_VALUE;
}

/** The sentences that go with a total: that it is an estimate, which calls it lacks, and what to do about them. */
export function costNotes(summary: Spending & Pick<Summary, 'pricesDate'>): string[] {
  const { costUsd, pricesDate, unpricedFor: { price = 0, usage = 0 } = {} } = summary;
  return [
    costUsd !== undefined &&
      `Costs are estimates${pricesDate ? `, with the list prices of ${pricesDate}` : ''}.`,
    price > 0 &&
      `The total lacks ${plural(price, 'call')} to a model whose price is not known: add it to the option "prices".`,
    usage > 0 &&
      `The total lacks ${plural(usage, 'call')} whose reply gave no token counts: for a stream, set stream_options.include_usage.`,
  ].filter((note) => note !== false);
}

export function formatAmount(amount: number): string {
  if (amount < 10_000) return formatCount(amount);
  return amount < 1e6 ? `${Math.floor(amount / 1000)}k` : `${Math.floor(amount / 1e5) / 10}M`;
}

export function formatQuota({ remaining, limit, unit }: QuotaLeft): string {
  const amounts = limit === undefined ? [remaining] : [remaining, limit];
  return amounts.map(formatAmount).join('/') + (unit === 'tokens' ? ' tok' : '');
}

export function quotaName({ unit, bucket, model }: QuotaLeft): string {
  return [model, bucket, unit === 'tokens' ? 'token' : 'request', 'quota'].filter(Boolean).join(' ');
}

export function endpointName({ method, template, operation, model }: EndpointIdentity): string {
  return [method, template, operation, model].filter((part) => part !== undefined).join(' ');
}

export function formatTokens({ input, output }: Tokens): string {
  return `${formatAmount(input)} in, ${formatAmount(output)} out`;
}

export function webhookName({ vendor, event }: WebhookSummary): string {
  return event === undefined ? vendor : `${vendor} ${event}`;
}

/** Calls that neither succeeded nor failed, such as `3 cancelled, 2 unfinished`. */
export function formatAbandoned(rows: readonly Totals[]): string {
  const counts = { cancelled: 0, unfinished: 0 };
  for (const { outcomes, unfinished } of rows) {
    counts.cancelled += (outcomes.cancelled ?? 0) - unfinished;
    counts.unfinished += unfinished;
  }
  return Object.entries(counts)
    .flatMap(([label, count]) => (count > 0 ? `${formatCount(count)} ${label}` : []))
    .join(', ');
}

export function callerName({ route, source }: Caller): string {
  return [route, source].filter((part) => part !== undefined).join(' at ');
}

function nameAfterDomain(host: string): string {
  const label =
    host
      .replace(/\.?(?::\d+)?$/, '')
      .replace(PUBLIC_SECOND_LEVEL, '')
      .split('.')
      .at(-2) ?? '';
  return /^[a-z][a-z0-9-]*$/.test(label) ? label : 'my-api';
}

function shellWord(text: string): string {
  return /^[\w.:=-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

export function addCommand(host: string): string {
  return `apidepth-otel add ${nameAfterDomain(host)} openapi.yaml --host ${shellWord(host)}`;
}

/** The setting that makes a vendor of `host`. */
export function extraVendorSetting(host: string): string {
  return `APIDEPTH_EXTRA_VENDORS=${shellWord(`${nameAfterDomain(host)}=${host}`)}`;
}
