export interface ApidepthStats {
  /** Events that the collector has not yet accepted, those on their way included. */
  readonly queueSize: number;
  /** Failed requests since the last accepted one. */
  readonly consecutiveFailures: number;
  /** Events that will never arrive: past the queue's bound, refused, or left at shutdown. */
  readonly totalDropped: number;
  /** Epoch milliseconds of the last accepted request. */
  readonly lastFlushAt: number | null;
}
