// The one model behind the terminal report, the JSON file and the live page. Times are epoch milliseconds.
import type { EndpointIdentity } from '../../facts/attribution';
import type { Outcome } from '../../base/vendor-call';

export type OutcomeCounts = Partial<Record<Outcome, number>>;

export interface Percentiles {
  readonly p50: number;
  readonly p95: number;
  readonly p99: number;
}

/**
 * `vendor` and `network` split the wait for a reply where the vendor reports its own time; the rest is `wait`.
 * `stall` is the application's own blocked event loop.
 */
export type Phase = 'stall' | 'queue' | 'connect' | 'vendor' | 'network' | 'wait' | 'download';

export interface QuotaLeft {
  readonly unit: 'requests' | 'tokens';
  readonly bucket?: string;
  /** Where the quota is a model's. */
  readonly model?: string;
  readonly limit?: number;
  readonly remaining: number;
  readonly resetAt?: number;
  /** When the vendor said so. */
  readonly at: number;
}

export interface QuotaSummary extends QuotaLeft {
  readonly history: readonly { readonly at: number; readonly remaining: number }[];
  /** Known once enough readings show a decline. */
  readonly usedPerSecond?: number;
  /** Set when, at that rate, nothing is left before the reset. */
  readonly runsOutAt?: number;
}

export interface Tokens {
  readonly input: number;
  readonly output: number;
  /** Parts of the two totals. */
  readonly cacheRead?: number;
  readonly cacheWrite?: number;
  readonly reasoning?: number;
}

/** What some calls to AI vendors used. */
export interface Spending {
  readonly tokens?: Tokens;
  /** In US dollars, of the calls whose cost is known. */
  readonly costUsd?: number;
  /** Successful calls to a model that `costUsd` lacks. */
  readonly unpricedCalls?: number;
  /** Of those, how many lack the model's price, and how many the reply's counts. */
  readonly unpricedFor?: { readonly price?: number; readonly usage?: number };
}

/** Calls that failed in the same way. */
export interface FailureReason {
  readonly outcome: Outcome;
  readonly status?: number;
  /** The vendor's or the network's, such as `model_not_found` or `ENOTFOUND`. */
  readonly code?: string;
  readonly calls: number;
}

export interface Caller extends Spending {
  /** The inbound request, such as `GET /orders/:id`. */
  readonly route?: string;
  /** The user's own line, such as `src/pay.js:41`. */
  readonly source?: string;
  readonly calls: number;
}

export interface Totals extends Spending {
  readonly calls: number;
  readonly failed: number;
  readonly outcomes: OutcomeCounts;
  /** As `outcomes`, without successes, cancellations and expected statuses. */
  readonly failures: OutcomeCounts;
  /** The same failures by status and code, the most frequent first. */
  readonly reasons?: readonly FailureReason[];
  /** Calls that the vendor holds until it has news. They count in no latency and no time. */
  readonly longPolls?: number;
  /** Calls that had no reply when their process ended. They are among the cancelled. */
  readonly unfinished: number;
  readonly retries: number;
  readonly coldStarts: number;
  /** Without cold starts. */
  readonly latencyMs?: Percentiles;
  readonly coldLatencyMs?: Percentiles;
  /** Summed over all calls but long polls. */
  readonly timeMs: Readonly<Record<Phase, number>>;
  /** The quota with the smallest share left. */
  readonly quota?: QuotaLeft;
}

export interface EndpointSummary extends Totals, EndpointIdentity {
  /** Calls by the status code of their reply. */
  readonly statuses: Readonly<Record<string, number>>;
  /** From 0 to 1, of the time of all calls to all vendors. */
  readonly timeShare: number;
  /** Time to first byte, of the replies that were streams. Cold starts count only if there is nothing else. */
  readonly streamTtfbMs?: Percentiles;
  /** Time to the first event, of the same replies. */
  readonly firstChunkMs?: Percentiles;
  /** Failed calls by their error code, or else their error type. */
  readonly errors?: Readonly<Record<string, number>>;
  /** The busiest first. */
  readonly callers: readonly Caller[];
  readonly deprecated: boolean;
  readonly sunsetAt?: number;
}

/** The calls that ended within one second. */
export interface TimelinePoint {
  readonly at: number;
  readonly calls: number;
  readonly failed: number;
  readonly p50?: number;
  readonly p95?: number;
}

export interface VendorSummary extends Totals {
  readonly name: string;
  readonly endpoints: readonly EndpointSummary[];
  readonly quotas: readonly QuotaSummary[];
  readonly timeline: readonly TimelinePoint[];
  /** The costliest first. */
  readonly tokensByModel: readonly (Tokens & Omit<Spending, 'tokens'> & { readonly model?: string })[];
}

export interface WebhookSummary {
  readonly vendor: string;
  readonly event?: string;
  readonly calls: number;
  readonly failed: number;
  /** The outcomes of the application's own replies, where they failed. */
  readonly failures: OutcomeCounts;
  readonly latencyMs?: Percentiles;
}

export interface Finding {
  readonly kind:
    | 'failing'
    | 'auth_failures'
    | 'endpoint_down'
    | 'webhooks_failing'
    | 'n_plus_one'
    | 'repeated_calls'
    | 'slowdown'
    | 'own_stall'
    | 'unfinished_calls'
    | 'throttled'
    | 'quota_running_out'
    | 'retries_hide_failures'
    | 'connections_not_reused'
    | 'pool_wait'
    | 'deprecated'
    | 'vendor_time'
    | 'network_time'
    | 'calls_refused'
    | 'out_of_credit'
    | 'serial_calls'
    | 'cut_answers'
    | 'new_vendor'
    | 'new_endpoint'
    | 'more_calls'
    | 'more_tokens';
  readonly severity: 'problem' | 'warning' | 'note';
  readonly vendor: string;
  readonly message: string;
  /** The endpoints that it is about, where it is not about the whole vendor. */
  readonly endpoints?: readonly EndpointIdentity[];
  /** The inbound route that it is about. */
  readonly route?: string;
  /** The baseline has it too. */
  readonly known?: true;
}

/** One call. It has either a `vendor` or a `host`. */
export interface LoggedCall extends EndpointIdentity {
  readonly startedAt: number;
  readonly durationMs: number;
  readonly timeMs: Readonly<Partial<Record<Phase, number>>>;
  readonly vendor?: string;
  readonly host?: string;
  readonly status?: number;
  readonly outcome: Outcome;
  /** Set exactly where the call failed. */
  readonly errorType?: string;
  readonly errorCode?: string;
  readonly requestId?: string;
  readonly tokens?: Partial<Tokens>;
  readonly costUsd?: number;
  /** What a successful call to a model lacks for a cost. */
  readonly unpriced?: 'price' | 'usage';
  readonly longPoll?: true;
  readonly route?: string;
  readonly source?: string;
  /** The same for the calls of one inbound request. */
  readonly inbound?: string;
}

/** An inbound route that has made calls. Its figures are sums over all its requests. */
export interface RouteSummary extends Spending {
  readonly route: string;
  readonly requests: number;
  readonly calls: number;
  /** How long its requests waited for vendors. */
  readonly timeMs: number;
}

/** A field that a release has added is optional, because a saved report may be older. */
export interface Summary extends Spending {
  readonly startedAt: number;
  readonly takenAt: number;
  readonly calls: number;
  readonly failed: number;
  readonly vendors: readonly VendorSummary[];
  readonly webhooks: readonly WebhookSummary[];
  readonly findings: readonly Finding[];
  /** Hosts that were called and are no known vendor. */
  readonly otherHosts: readonly string[];
  /** The same hosts, measured. They count in no total and make no finding. */
  readonly hosts?: readonly VendorSummary[];
  /** The costliest first, then those that waited longest. */
  readonly routes?: readonly RouteSummary[];
  /** The latest calls, and a few of each endpoint's failed and slowest ones. The oldest comes first. */
  readonly log?: readonly LoggedCall[];
  /** Of the list prices behind `costUsd`, such as `2026-12-01`. */
  readonly pricesDate?: string;
  /** Present where the run is compared with a baseline: sentences on what fell or went away. */
  readonly changes?: readonly string[];
}
