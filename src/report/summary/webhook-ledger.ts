import type { Webhook } from '../../base/vendor-call';
import { boundedEntry, OVERFLOW_NAME } from './bounded';
import { Latency } from './latency';
import type { OutcomeCounts, WebhookSummary } from './summary';
import { byUrgency } from './vendor-ledger';

const MAX_KINDS = 250;

interface Row extends Pick<Webhook, 'vendor' | 'event'> {
  calls: number;
  failed: number;
  readonly failures: OutcomeCounts;
  readonly latency: Latency;
}

/** The webhooks that the application has answered, by vendor and event. */
export class WebhookLedger {
  readonly #rows = new Map<string, Row>();

  add({ vendor, event, failed, outcome, durationMs }: Webhook): void {
    const row = boundedEntry(this.#rows, MAX_KINDS, `${vendor} ${event}`, (key): Row => ({
      ...(key === OVERFLOW_NAME ? { vendor: key } : { vendor, event }),
      calls: 0,
      failed: 0,
      failures: {},
      latency: new Latency(),
    }));
    row.calls++;
    row.latency.add(durationMs);
    if (!failed) return;
    row.failed++;
    row.failures[outcome] = (row.failures[outcome] ?? 0) + 1;
  }

  summarize(): WebhookSummary[] {
    return Array.from(this.#rows.values(), ({ latency, failures, ...row }) => ({
      ...row,
      failures: { ...failures },
      latencyMs: latency.percentiles(),
    })).sort(byUrgency);
  }
}
