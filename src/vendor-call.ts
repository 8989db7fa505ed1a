export type Outcome =
  | 'success'
  | 'client_error'
  | 'rate_limited'
  | 'server_error'
  | 'timeout'
  | 'network_error'
  | 'cancelled';

export interface Quota {
  readonly limit?: number;
  readonly remaining?: number;
  /** Epoch milliseconds. */
  readonly resetAt?: number;
}

export interface RateLimit {
  /** The tightest request quota. */
  readonly requests?: Quota;
  readonly tokens?: Quota;
  readonly bucket?: string;
}

/** Milliseconds. A phase that did not happen, or was not seen, is undefined. */
export interface CallTiming {
  readonly queueMs?: number;
  readonly dnsMs?: number;
  readonly tcpMs?: number;
  readonly tlsMs?: number;
  /** From the start of the call to the reply's headers. */
  readonly ttfbMs?: number;
  /** The processing time that the vendor reports. */
  readonly serverMs?: number;
}

/** What is known about one finished call. Nothing in it is private; a fact that is unknown is undefined. */
export interface VendorCall {
  readonly vendor: string;
  /** The endpoint's template, or the operation given to `trackVendorCall`. */
  readonly template: string;
  readonly method?: string;
  readonly scheme?: string;
  /** The vendor's host, with a tenant's label masked. */
  readonly address?: string;
  readonly port?: number;
  /** Epoch milliseconds. */
  readonly startTime: number;
  readonly durationMs: number;
  readonly status?: number;
  readonly outcome: Outcome;
  /** False for a success, a cancellation and one of the vendor's `expectedStatuses`. */
  readonly failed: boolean;
  readonly errorType?: string;
  readonly coldStart?: boolean;
  /** Above zero on a retry. */
  readonly resendCount?: number;
  readonly timing: CallTiming;
  readonly rateLimit?: RateLimit;
  readonly deprecated?: boolean;
  /** Epoch milliseconds. */
  readonly sunsetAt?: number;
}
