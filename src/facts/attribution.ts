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
