import type { VendorCall } from '../base/vendor-call';

/** What tells one endpoint of a vendor from another. */
export interface EndpointIdentity extends Pick<VendorCall, 'method' | 'template' | 'operation'> {
  readonly model?: string;
}

export function endpointOf(call: VendorCall): EndpointIdentity {
  const { method, template, operation } = call;
  return { method, template, operation, model: call.requestModel ?? call.responseModel };
}

/** Calls of one inbound request that belong together, up to the call that carries this. */
export interface CallSeries {
  readonly count: number;
  /** How long the request has waited for them. */
  readonly ms: number;
}

export const MIN_FAN_OUT = 10;
export const MIN_REPEATS = 3;

/** Who made a call. It follows the call itself, because a middleware runs before its request has a route. */
export interface Attribution {
  /** The `id` of the call. */
  readonly callId?: string;
  /** The `id` of the inbound request. */
  readonly inbound?: string;
  readonly vendor: string;
  readonly endpoint: EndpointIdentity;
  /** Such as `GET /orders/:id`. */
  readonly route?: string;
  /** Such as `src/pay.js:41`. */
  readonly source?: string;
  /** The different ids that the request has asked this endpoint for, from `MIN_FAN_OUT` on. */
  readonly fanOut?: CallSeries;
  /** How often the request has made this very call, from `MIN_REPEATS` on. */
  readonly repeats?: CallSeries;
}

/** A request that the application has answered, whether or not it made calls. */
export interface InboundRequest {
  /** Unique in a run. */
  readonly id: string;
  readonly route: string;
  /** Epoch milliseconds. */
  readonly startedAt: number;
  readonly durationMs: number;
  /** How long at least one of its calls to a vendor was open. */
  readonly waitMs: number;
  /** Three or more different reads that it made one after another, with the vendor that took longest. */
  readonly serial?: { readonly count: number; readonly savableMs: number; readonly vendor: string };
}
