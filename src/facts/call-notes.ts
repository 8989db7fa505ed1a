import type { VendorCall } from '../base/vendor-call';
import type { QuotaNote } from './quota-scope';

/** What the report knows of a call besides its facts. No span, metric or hook gets it. */
export interface CallNotes {
  /** The process ended before the reply came. */
  unfinished?: boolean;
  quota?: QuotaNote;
}

export type ObservedCall = VendorCall & Readonly<CallNotes>;
