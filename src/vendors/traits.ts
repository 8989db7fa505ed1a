import type { Outcome } from '../base/vendor-call';
import type { Dialect, QuotaScope } from './dialect';

export type AiFormat =
  /** Chat, completions, responses, embeddings, images and audio, under any base path. */
  | 'openai'
  | 'anthropic'
  /** Also Vertex AI, whose `rawPredict` speaks other formats. */
  | 'gemini'
  | 'bedrock'
  | 'cohere'
  /** Vercel's AI SDK, as its gateway speaks it. */
  | 'ai-sdk'
  /** What these vendors have besides OpenAI's format. */
  | 'mistral'
  | 'perplexity'
  | 'workers-ai'
  /** Its embeddings. */
  | 'pinecone'
  /** Only the code of an error reply. */
  | 'ai-error';

/** How a vendor says in a 2xx reply that the call has failed. */
export type FailureFormat =
  | 'bigquery'
  | 'cloudinary'
  | 'firecrawl'
  | 'github-oauth'
  | 'google-maps'
  | 'mixpanel'
  | 'posthog'
  | 's3'
  | 'slack'
  | 'telegram'
  | 'upstash';

/** A way in which bodies are laid out. Each knows the routes that it applies to, and the few fields to read. */
export type BodyFormat =
  | AiFormat
  | FailureFormat
  /** Templates with a segment `graphql` or `graphql.json`. */
  | 'graphql'
  /** For a GraphQL API of the user's, which may be at any path. */
  | 'graphql-anywhere'
  /** JSON-RPC, with MCP's tools. */
  | 'mcp'
  /** The code of an error reply: `errors[0].reason` or `status`. */
  | 'google-error'
  /** The code of an error reply: `__type` in JSON, `Code` in XML. */
  | 'aws-error'
  /** `Action` in the request's form. */
  | 'form-action';

/** Of a vendor that runs models. */
interface AiTraits {
  /** Its `gen_ai.provider.name`, which may depend on the host. By default the vendor's name. */
  readonly provider?: string | ((host: string) => string);
  /** Its id in @pydantic/genai-prices. Without one, no list price applies. */
  readonly priceList?: string;
  /** The request's name for a model says more of its price than the reply's. */
  readonly pricesByRequest?: true;
}

/** How a vendor names what went wrong, where the status alone would mislead. */
export interface FaultCodes {
  /** Reply headers that hold the code, up to a `:` or `;`. On a 2xx, one that is present means a failure. */
  readonly headers?: readonly string[];
  /** The outcomes of codes. On a 4xx or 5xx only `rate_limited` counts. On a 2xx other codes are judged by their words. */
  readonly outcomes?: Partial<Record<Exclude<Outcome, 'success' | 'cancelled'>, readonly string[]>>;
}

/** The marks of a webhook that the vendor sends. Header names are lower-case. */
export interface WebhookHeaders {
  /** Any one of these marks a request as this vendor's. */
  readonly signature: readonly string[];
  /** The header that gives the event's type. */
  readonly event?: string;
}

/** Picks out some of a vendor's calls. A call must fit each field that is given. */
export interface CallPattern {
  readonly method?: string;
  readonly template?: RegExp;
  readonly operation?: RegExp;
}

export interface LongPoll extends CallPattern {
  /** A type in the request's `Accept` header, for a route that answers at once without it. */
  readonly accept?: string;
  /** A stream that either side may close at any time. As with a WebSocket, the call is the opening of it. */
  readonly endsWhenOpen?: true;
}

interface ExpectedReply extends CallPattern {
  readonly statuses: readonly number[];
  /** Only where the request has no credential, and the reply says how to get one. */
  readonly asksToSignIn?: true;
}

/** What a vendor's entry says of how its calls are read. Its other APIs and its `Vendor` have the same traits. */
export interface VendorTraits {
  /** Without one, the standard and common headers are read. */
  readonly dialect?: Dialect;
  /** Without any, no byte of a body is looked at. */
  readonly bodies?: readonly BodyFormat[];
  /** What a request gives as its model is a name of the customer's choosing. */
  readonly namesDeployments?: boolean;
  readonly ai?: AiTraits;
  readonly faults?: FaultCodes;
  /** By default the credential and the tenant. */
  readonly quotaScope?: readonly QuotaScope[];
  /** Its first group takes, from the host and path, a name that stands for a kind of thing: a table, an index, a function. */
  readonly kindInUrl?: RegExp;
  /** The POSTs that change nothing. */
  readonly reads?: CallPattern;
  /** The vendor takes any call as a GET too, so a GET must also fit `reads`. */
  readonly writesByGet?: boolean;
  /** The calls that the vendor holds until it has news. */
  readonly longPolls?: readonly LongPoll[];
  /** Error replies that are a step of the protocol, and so no failure. */
  readonly expectedReplies?: readonly ExpectedReply[];
  /** The reply headers that hold the vendor's id of the request. The common ones are tried after them. */
  readonly requestIdHeaders?: readonly string[];
}
