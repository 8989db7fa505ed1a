/** One header a field. Of several reset headers, the first that can be read counts. */
export interface QuotaHeaders {
  readonly limit: string;
  readonly remaining: string;
  readonly reset: readonly string[];
}

/** A quota that refills evenly. `window` is the header that gives, in seconds, how long a full refill takes. */
export interface RefillingQuota extends QuotaHeaders {
  readonly window: string;
}

/** Where one quota is found. Header names are lower-case. */
export type QuotaSource =
  | QuotaHeaders
  /**
   * A header that holds several fields, picked out by the groups `limit`, `remaining` or `used`, and `reset`.
   * A name that ends in `*` stands for each header that starts with the rest.
   */
  | { readonly header: string; readonly pattern: RegExp }
  /** `RateLimit` and `RateLimit-Policy`, from draft 07 on. */
  | 'ietf';

/**
 * What a quota belongs to, besides its bucket. `tenant` is the host that was called. A pattern's first group takes a
 * parameter from the path.
 */
export type QuotaScope = 'credential' | 'tenant' | 'model' | 'route' | 'operation' | RegExp;

export interface ServerTimeHeader {
  readonly header: string;
  /** Of a bare number. A value such as `12.5ms` has its own, and without this only such a value counts. */
  readonly unit?: 'ms' | 's';
}

export const ENVOY_TIME: ServerTimeHeader = { header: 'x-envoy-upstream-service-time', unit: 'ms' };
export const KONG_TIME: ServerTimeHeader = { header: 'x-kong-upstream-latency', unit: 'ms' };
export const RAILS_TIME: ServerTimeHeader = { header: 'x-runtime', unit: 's' };

/** How a vendor's headers are read. */
export interface Dialect {
  /** The tightest of these is the request quota. Without it, the common forms of quota and of server time are read. */
  readonly requests?: readonly QuotaSource[];
  /** Further request quotas in the same reply, which belong to something other than the vendor's `quotaScope`. */
  readonly otherScopes?: readonly {
    readonly scope: readonly QuotaScope[];
    readonly requests: readonly QuotaSource[];
  }[];
  /** The tightest of these is the token quota. */
  readonly tokens?: readonly QuotaSource[];
  /** Read only when the reply has none of `tokens`. */
  readonly fallbackTokens?: readonly QuotaSource[];
  /** For a vendor whose resets are bare seconds in some replies and bare ms in others: the quotas that tell which. */
  readonly resetUnitFrom?: readonly RefillingQuota[];
  /** The header that names the quota, where one host has several. */
  readonly bucket?: string;
  /** A status besides 429 that means throttling. */
  readonly throttling?: {
    readonly status: number;
    /** If given, the status counts only beside `Retry-After` or a zero in one of these headers. */
    readonly whenZero?: readonly string[];
  };
  /** Where the reply lacks it, `Server-Timing` is read. */
  readonly serverTime?: ServerTimeHeader;
  /** A header besides `Deprecation` that marks a deprecated endpoint, if its value matches. */
  readonly deprecation?: { readonly header: string; readonly pattern: RegExp };
  /** A request header that counts retries, besides `X-Stainless-Retry-Count`. */
  readonly retryCounter?: string;
  /** A request header whose value repeats on a retry, for SDKs that send no counter. */
  readonly retryKey?: string;
}

/** The three headers that `pattern` names when `limit`, `remaining` and `reset` take the place of its `*`. */
export function quotaHeaders(pattern: string, ...preferredResets: string[]): QuotaHeaders {
  // Header names become property keys, and `join` gives the flat strings that those look up fastest.
  const named = (field: string): string => pattern.split('*').join(field);
  return {
    limit: named('limit'),
    remaining: named('remaining'),
    reset: [...preferredResets, named('reset')],
  };
}

export const OPENAI_DIALECT: Dialect = {
  requests: [quotaHeaders('x-ratelimit-*-requests'), quotaHeaders('x-ratelimit-*-project-requests')],
  tokens: [quotaHeaders('x-ratelimit-*-tokens', 'x-rate-limit-reset-tokens')],
  fallbackTokens: [quotaHeaders('x-ratelimit-*-project-tokens')],
  serverTime: { header: 'openai-processing-ms', unit: 'ms' },
};
