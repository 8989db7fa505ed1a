import { type Attribution, type EndpointIdentity, endpointOf } from '../../facts/attribution';
import type { TrackedQuota } from '../../facts/quota-tracker';
import type { VendorFindings } from '../findings/findings';
import { endpointName } from '../format';
import { boundedEntry, OVERFLOW_NAME } from './bounded';
import { type LogEntry, NotableCalls } from './call-log';
import { EndpointDetails, tokensByModel } from './endpoint-details';
import { totalTime } from './phases';
import { QuotaLedger, tightestFew, tightestOf } from './quota-ledger';
import type { EndpointSummary, Spending, Totals, VendorSummary } from './summary';
import { Tally } from './tally';
import { Timeline } from './timeline';

const MAX_ENDPOINTS = 250;

interface Endpoint {
  readonly name: string;
  readonly identity: EndpointIdentity;
  readonly tally: Tally;
  readonly details: EndpointDetails;
  readonly notable: NotableCalls;
  quotas: readonly TrackedQuota[];
}

type Counts = Pick<Totals, 'calls' | 'failed'>;

export function byUrgency(a: Counts, b: Counts): number {
  return b.failed - a.failed || b.calls - a.calls;
}

/** Everything that is kept about one vendor, or one other host. */
export class VendorLedger {
  readonly findings?: VendorFindings;
  readonly #tally = new Tally();
  readonly #timeline = new Timeline();
  readonly #endpoints = new Map<string, Endpoint>();
  readonly #quotas = new QuotaLedger();

  constructor(findings?: VendorFindings) {
    this.findings = findings;
  }

  get timeMs(): number {
    return this.#tally.timeMs;
  }

  add(entry: LogEntry): void {
    const { call, phases } = entry;
    const endpoint = this.#endpoint(endpointOf(call));
    this.#tally.add(call, phases);
    this.#timeline.add(call);
    this.findings?.onCall(call, phases, endpoint.name);
    endpoint.tally.add(call, phases);
    endpoint.details.add(call);
    endpoint.notable.add(entry);
    endpoint.quotas = tightestFew(endpoint.quotas, this.#quotas.add(call));
  }

  attribute(attribution: Attribution, spending: Spending | undefined): void {
    const endpoint = this.#endpoint(attribution.endpoint);
    endpoint.details.addCaller(attribution, spending);
    this.findings?.onAttribution(attribution);
  }

  notableCalls(): NotableCalls[] {
    return Array.from(this.#endpoints.values(), ({ notable }) => notable);
  }

  /** `allTimeMs` is the time of all calls to all vendors, or to all other hosts. */
  summarize(name: string, now: number, allTimeMs: number): VendorSummary {
    const endpoints = Array.from(this.#endpoints.values(), (endpoint): EndpointSummary => {
      const totals = endpoint.tally.totals();
      return {
        ...endpoint.identity,
        ...totals,
        ...endpoint.details.summarize(),
        errors: endpoint.tally.errors(),
        timeShare: allTimeMs > 0 ? Number((totalTime(totals.timeMs) / allTimeMs).toPrecision(4)) : 0,
        quota: tightestOf(endpoint.quotas, now),
      };
    });
    return {
      name,
      ...this.#tally.totals(),
      quota: this.#quotas.tightest(now),
      endpoints: endpoints.sort(byUrgency),
      quotas: this.#quotas.summarize(now),
      timeline: this.#timeline.points(),
      tokensByModel: tokensByModel(endpoints),
    };
  }

  #endpoint(identity: EndpointIdentity): Endpoint {
    return boundedEntry(this.#endpoints, MAX_ENDPOINTS, endpointName(identity), (name) => ({
      name,
      identity: name === OVERFLOW_NAME ? { template: name } : identity,
      tally: new Tally(),
      details: new EndpointDetails(),
      notable: new NotableCalls(),
      quotas: [],
    }));
  }
}
