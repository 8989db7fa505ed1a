import type { Observation } from '../observation';
import { drawFindings } from '../findings/findings';
import { boundedEntry } from './bounded';
import type { Summary } from './summary';
import { byUrgency, VendorLedger } from './vendor-ledger';
import { WebhookLedger } from './webhook-ledger';

const MAX_VENDORS = 100;
const MAX_OTHER_HOSTS = 50;

/** Takes any number of calls in bounded memory, and summarizes them at any moment. */
export class Ledger {
  readonly #startedAt: number;
  readonly #vendors = new Map<string, VendorLedger>();
  readonly #webhooks = new WebhookLedger();
  readonly #otherHosts = new Set<string>();
  #timeMs = 0;

  constructor(startedAt = Date.now()) {
    this.#startedAt = startedAt;
  }

  add(observation: Observation): void {
    if (typeof observation === 'string') {
      if (this.#otherHosts.size < MAX_OTHER_HOSTS) this.#otherHosts.add(observation);
    } else if ('webhook' in observation) {
      this.#webhooks.add(observation.webhook);
    } else if ('attribution' in observation) {
      this.#vendor(observation.attribution.vendor).attribute(observation.attribution);
    } else if ('vendor' in observation) {
      this.#vendor(observation.vendor).add(observation);
      this.#timeMs += observation.durationMs;
    }
  }

  summarize(now = Date.now()): Summary {
    const vendors = Array.from(this.#vendors, ([name, vendor]) => ({
      summary: vendor.summarize(name, now, this.#timeMs),
      findings: vendor.findings,
    })).sort((a, b) => byUrgency(a.summary, b.summary));
    const webhooks = this.#webhooks.summarize();
    return {
      startedAt: this.#startedAt,
      takenAt: now,
      calls: vendors.reduce((sum, { summary }) => sum + summary.calls, 0),
      failed: vendors.reduce((sum, { summary }) => sum + summary.failed, 0),
      vendors: vendors.map(({ summary }) => summary),
      webhooks,
      findings: drawFindings(vendors, webhooks, now),
      otherHosts: [...this.#otherHosts],
    };
  }

  #vendor(name: string): VendorLedger {
    return boundedEntry(this.#vendors, MAX_VENDORS, name, () => new VendorLedger());
  }
}
