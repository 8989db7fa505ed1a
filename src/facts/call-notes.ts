import type { VendorCall } from '../base/vendor-call';
import type { Bill } from './cost/bill';
import type { QuotaNote } from './quota-note';

/** What the report knows of a call besides its facts. No span, metric or hook gets it. */
export interface CallNotes {
  /** The process ended before the reply came. */
  unfinished?: boolean;
  quota?: QuotaNote;
  /** Unique in a run. Its `Attribution` names it. */
  id?: string;
  /** The vendor's id of the request, whatever the option `requestIds` says. */
  requestId?: string;
  /** A short hash of `Endpoint.kind`, which tells one table, index or function from another. */
  kind?: number;
  /** A short hash of the host, where `address` masks a part of it. */
  tenant?: number;
  /** The vendor holds the request until it has news, so its time is no latency. */
  longPoll?: boolean;
  /** The model's answer was cut at the token limit, or blocked. */
  cutAnswer?: 'limit' | 'blocked';
  /** Of a call to a model. */
  bill?: Bill;
}

export type ObservedCall = VendorCall & Readonly<CallNotes>;
