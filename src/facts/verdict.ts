import type { Outcome } from '../base/vendor-call';

export interface Verdict {
  readonly outcome: Outcome;
  /** A short code, never a message. */
  readonly errorType?: string;
}
