// Describes traffic minute by minute, as the input series of `promtool test rules`.

/** A constant, or a value for each minute. */
export type PerMinute = number | ((minute: number) => number);

export interface Series {
  series: string;
  values: (minutes: number) => (number | string)[];
}

const BOUNDS = [0.01, 0.025, 0.1, 0.25, 0.5, 1, 2.5, Infinity];

export const from = (start: number, value: number) => (minute: number) => (minute >= start ? value : 0);
export const between = (start: number, end: number, value: number) => (minute: number) =>
  minute >= start && minute < end ? value : 0;

export function selector(name: string, labels: Record<string, string>) {
  const pairs = Object.entries(labels).map(([key, value]) => `${key}=${JSON.stringify(value)}`);
  return `${name}{${pairs.join(',')}}`;
}

const at = (value: PerMinute, minute: number) => (typeof value === 'number' ? value : value(minute));

function gauge(name: string, value: PerMinute, labels = {}): Series {
  return {
    series: selector(name, { job: 'shop', instance: 'a', apidepth_vendor: 'stripe', ...labels }),
    values: (minutes) => Array.from({ length: minutes + 1 }, (_, minute) => at(value, minute)),
  };
}

export function counter(name: string, increase: PerMinute, labels = {}): Series {
  const totals = [0];
  const total = (minute: number) => (totals[minute] ??= total(minute - 1) + at(increase, minute - 1));
  return gauge(name, total, labels);
}

/** Calls that each take `seconds`. They are warm and succeed unless the labels say otherwise. */
export function calls(perMinute: PerMinute, { seconds = 0.2 as PerMinute, ...given }: any = {}): Series[] {
  const labels = {
    http_request_method: 'POST',
    url_template: '/v1/charges',
    apidepth_outcome: 'success',
    apidepth_cold_start: 'false',
    ...given,
  };
  const buckets = BOUNDS.map((bound) =>
    counter(
      'apidepth_call_duration_seconds_bucket',
      (minute) => (at(seconds, minute) <= bound ? at(perMinute, minute) : 0),
      { ...labels, le: bound === Infinity ? '+Inf' : String(bound) },
    ),
  );
  return [counter('apidepth_call_duration_seconds_count', perMinute, labels), ...buckets];
}

const failing =
  (apidepth_outcome: string, error_type: string) =>
  (perMinute: PerMinute, labels = {}) =>
    calls(perMinute, { apidepth_outcome, error_type, ...labels });

export const serverErrors = failing('server_error', '503');
export const timeouts = failing('timeout', 'timeout');
export const throttled = failing('rate_limited', '429');
export const unauthorized = failing('client_error', '401');
export const notFound = failing('client_error', '404');

export function quota(remaining: PerMinute, resetSeconds: PerMinute, labels = {}): Series[] {
  const all = { apidepth_ratelimit_quota: 'requests', ...labels };
  return [
    gauge('apidepth_ratelimit_limit', 5000, all),
    gauge('apidepth_ratelimit_remaining', remaining, all),
    gauge('apidepth_ratelimit_reset_seconds', resetSeconds, all),
  ];
}

export const openCircuit = (open: PerMinute) => [
  gauge('apidepth_circuit_state', open, { apidepth_circuit_state: 'open' }),
  gauge('apidepth_circuit_state', (minute) => 1 - at(open, minute), { apidepth_circuit_state: 'closed' }),
];

export const stalled = (perMinute: PerMinute, labels = {}) =>
  counter('apidepth_call_stalled_total', perMinute, labels);

export const webhooks = (perMinute: PerMinute, apidepth_outcome = 'success', labels = {}) =>
  counter('apidepth_webhook_duration_seconds_count', perMinute, { apidepth_outcome, ...labels });

export const MODEL = { apidepth_vendor: 'openai', gen_ai_request_model: 'large' };

export const spending = (dollarsAnHour: PerMinute, labels = {}) =>
  counter('apidepth_cost_total', (minute) => at(dollarsAnHour, minute) / 60, { ...MODEL, ...labels });

/** What the Collector reports of a probe that gets this status, or 0 for no answer. */
export const probe = (status: PerMinute) =>
  [1, 2, 3, 4, 5].map((hundreds) =>
    gauge('httpcheck_status', (minute) => Number(Math.floor(at(status, minute) / 100) === hundreds), {
      http_url: 'https://api.stripe.com/v1/charges',
      http_status_class: `${hundreds}xx`,
    }),
  );

/** The series as the Collector serves them: only in the minutes before they expire. */
export const servedWhile = (served: (minute: number) => boolean, all: Series[]): Series[] =>
  all.map(({ series, values }) => ({
    series,
    values: (minutes) =>
      values(minutes).map((value, minute) => (served(minute) ? value : served(minute - 1) ? 'stale' : '_')),
  }));

export const collectorUp = (up: PerMinute) =>
  gauge('up', up, { job: 'otel-collector', instance: 'collector:8889', apidepth_vendor: '' });

/** The same traffic on instances a, b and c. */
export const fleet = (traffic: (labels: { instance: string }) => Series[]) =>
  ['a', 'b', 'c'].flatMap((instance) => traffic({ instance }));
