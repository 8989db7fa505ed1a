import type { Quota } from '../base/vendor-call';

interface ScopedQuota extends Quota {
  readonly scope: number;
}

/** Whose quota a reply spoke of. It goes to the quota tracker and nowhere else. */
export interface QuotaNote {
  /** The same for calls that draw on the same quota. Too few bits to name a key or a tenant. */
  readonly scope: number;
  /** Where the reply's request quotas differ in scope: the tightest of each. The call has only the tightest of all. */
  readonly requests?: readonly ScopedQuota[];
  readonly model?: string;
  /** When the call began, in ms on a clock that the machine's processes share and nobody sets. */
  readonly sentAt: number;
}
