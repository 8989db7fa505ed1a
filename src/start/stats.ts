import type { ApidepthStats } from '../export/apidepth/stats';

/** Spans on their way to OTLP and Zipkin. Those that an SDK of the application's exports are not counted. */
export interface SpanStats {
  /** Not yet taken by the backend, those on their way included. */
  readonly queued: number;
  readonly delivered: number;
  /** Left out by the backend, by its own account in `partialSuccess`. */
  readonly rejected: number;
  /** Refused for good, past the queue's bounds, or left at shutdown. */
  readonly lost: number;
}

/** The fields of `ApidepthStats` stay at zero without an API key. */
export interface SdkStats extends ApidepthStats {
  readonly spans: SpanStats;
}

const NO_EVENTS: ApidepthStats = { queueSize: 0, consecutiveFailures: 0, totalDropped: 0, lastFlushAt: null };

export function statsOf(events = NO_EVENTS, exporters: readonly SpanStats[] = []): SdkStats {
  const total = (field: keyof SpanStats): number => exporters.reduce((sum, counts) => sum + counts[field], 0);
  return {
    ...events,
    spans: {
      queued: total('queued'),
      delivered: total('delivered'),
      rejected: total('rejected'),
      lost: total('lost'),
    },
  };
}
