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

export const MIN_STALL_MS = 20;

/** Milliseconds. A phase that did not happen, or was not seen, is undefined. */
export interface CallTiming {
  readonly queueMs?: number;
  readonly dnsMs?: number;
  readonly tcpMs?: number;
  readonly tlsMs?: number;
  /** From the start of the call to the reply's headers. */
  readonly ttfbMs?: number;
  /** From the start of the call to the first event of a streamed reply. */
  readonly firstChunkMs?: number;
  /** The processing time that the vendor reports. */
  readonly serverMs?: number;
  /** How much of the call's time the application's blocked event loop may account for. Undefined under 20 ms. */
  readonly stallMs?: number;
}

export interface TokenCounts {
  /** With the cached tokens. */
  readonly input?: number;
  /** With the reasoning. */
  readonly output?: number;
  readonly cacheRead?: number;
  readonly cacheWrite?: number;
  readonly reasoning?: number;
}

/** What is known about one finished call. Nothing in it is private; a fact that is unknown is undefined. */
export interface VendorCall {
  readonly vendor: string;
  /** The endpoint's template, or the operation given to `trackVendorCall`. */
  readonly template: string;
  /** What was asked, where the path does not say: a GraphQL operation, an AWS action, an MCP method and tool. */
  readonly operation?: string;
  /** Set where the path names nothing, so that the span is named `{service}.{operation}`. */
  readonly service?: string;
  readonly graphql?: { readonly name?: string; readonly type?: 'query' | 'mutation' | 'subscription' };
  /** Of a call to an MCP server, such as `tools/call`. */
  readonly mcpMethod?: string;
  /** The MCP tool that was called. */
  readonly toolName?: string;
  /** A fine-tuned model is given as its base model. */
  readonly requestModel?: string;
  readonly responseModel?: string;
  /** Set on a call to a model, in the words of OpenTelemetry's GenAI conventions. */
  readonly genAi?: { readonly provider: string; readonly operation: string };
  readonly tokens?: TokenCounts;
  /** Why the model stopped, in the vendor's words. */
  readonly finishReasons?: readonly string[];
  /** In US dollars. An estimate, unless the vendor has stated it. */
  readonly costUsd?: number;
  /** What a successful call to a model lacks for a cost. */
  readonly unpriced?: 'price' | 'usage';
  /** The reply was a stream of events. */
  readonly streamed?: boolean;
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
  /** The vendor's short code in an error reply, where `errorType` is the status. */
  readonly errorCode?: string;
  /** The vendor's id of the request. Only with the option `requestIds`. */
  readonly requestId?: string;
  readonly coldStart?: boolean;
  /** Above zero on a retry. */
  readonly resendCount?: number;
  readonly timing: CallTiming;
  readonly rateLimit?: RateLimit;
  readonly deprecated?: boolean;
  /** Epoch milliseconds. */
  readonly sunsetAt?: number;
}

/** One request that a vendor made to the application. Its signature is not verified. */
export interface Webhook {
  readonly vendor: string;
  /** The event's type, where a header gives it. */
  readonly event?: string;
  /** Epoch milliseconds. */
  readonly startTime: number;
  readonly durationMs: number;
  /** The status, outcome and error are those of the application's own reply. */
  readonly status?: number;
  readonly outcome: Outcome;
  readonly failed: boolean;
  readonly errorType?: string;
}
