import type { Webhook } from '../base/vendor-call';
import type { Attribution, InboundRequest } from '../facts/attribution';
import type { ObservedCall } from '../facts/call-notes';

/** What a watched thread tells the report. It travels as JSON. A string is the name of a host that is no vendor. */
export type Observation =
  | ObservedCall
  | { readonly attribution: Attribution }
  /** Comes after the attributions of its calls. */
  | { readonly inbound: InboundRequest }
  /** A call to a host that is no vendor. Its `vendor` is that host's name. */
  | { readonly otherCall: ObservedCall }
  | { readonly webhook: Webhook }
  | string;

export type Listener = (observation: Observation) => void;
