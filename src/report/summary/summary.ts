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
}

export interface Caller {
  /** The inbound request, such as `GET /orders/:id`. */
  readonly route?: string;
  /** The user's own line, such as `src/pay.js:41`. */
  readonly source?: string;
  readonly calls: number;
}

export interface Totals {
  readonly calls: number;
  readonly failed: number;
  readonly outcomes: OutcomeCounts;
  /** As `outcomes`, without successes, cancellations and expected statuses. */
  readonly failures: OutcomeCounts;
  /** Calls that had no reply when their process ended. They are among the cancelled. */
  readonly unfinished: number;
  readonly retries: number;
  readonly coldStarts: number;
  /** Without cold starts. */
  readonly latencyMs?: Percentiles;
  readonly coldLatencyMs?: Percentiles;
  /** Summed over all calls. */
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
  readonly tokens?: Tokens;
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
  readonly tokensByModel: readonly (Tokens & { readonly model?: string })[];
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
    | 'network_time';
  readonly severity: 'problem' | 'warning' | 'note';
  readonly vendor: string;
  readonly message: string;
}

export interface Summary {
  readonly startedAt: number;
  readonly takenAt: number;
  readonly calls: number;
  readonly failed: number;
  readonly vendors: readonly VendorSummary[];
  readonly webhooks: readonly WebhookSummary[];
  readonly findings: readonly Finding[];
  /** Hosts that were called and are no known vendor. */
  readonly otherHosts: readonly string[];
}
