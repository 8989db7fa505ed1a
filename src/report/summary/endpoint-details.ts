import type { Attribution } from '../../facts/attribution';
import type { ObservedCall } from '../../facts/call-notes';
import { boundedEntry, OVERFLOW_NAME } from './bounded';
import { Latency } from './latency';
import { addSpending, spendingBy } from './spending';
import type { Caller, EndpointSummary, Percentiles, Spending, VendorSummary } from './summary';

const MAX_CALLERS = 30;

type Details = Pick<
  EndpointSummary,
  'statuses' | 'streamTtfbMs' | 'firstChunkMs' | 'callers' | 'deprecated' | 'sunsetAt'
>;

interface CallerRow extends Pick<Caller, 'route' | 'source'> {
  calls: number;
  spending: Spending;
}

/** Cold starts count only if there is nothing else. */
class WarmLatency {
  readonly #warm = new Latency();
  readonly #cold = new Latency();

  add(ms: number | undefined, { coldStart }: ObservedCall): void {
    if (ms !== undefined) (coldStart ? this.#cold : this.#warm).add(ms);
  }

  percentiles(): Percentiles | undefined {
    return this.#warm.percentiles() ?? this.#cold.percentiles();
  }
}

/** What is kept about an endpoint, and not about its vendor as a whole. */
export class EndpointDetails {
  readonly #statuses: Record<string, number> = {};
  readonly #streamTtfb = new WarmLatency();
  readonly #firstChunk = new WarmLatency();
  readonly #callers = new Map<string, CallerRow>();
  #deprecated = false;
  #sunsetAt?: number;

  add(call: ObservedCall): void {
    const { status, timing } = call;
    if (status !== undefined) this.#statuses[status] = (this.#statuses[status] ?? 0) + 1;
    if (call.streamed && !call.longPoll) {
      this.#streamTtfb.add(timing.ttfbMs, call);
      this.#firstChunk.add(timing.firstChunkMs, call);
    }
    this.#deprecated ||= call.deprecated === true;
    this.#sunsetAt = call.sunsetAt ?? this.#sunsetAt;
  }

  addCaller({ route, source }: Attribution, spending: Spending | undefined): void {
    if (route === undefined && source === undefined) return;
    const row = boundedEntry(this.#callers, MAX_CALLERS, `${route} ${source}`, (key) => ({
      ...(key === OVERFLOW_NAME ? { route: key } : { route, source }),
      calls: 0,
      spending: {},
    }));
    row.calls++;
    row.spending = addSpending(row.spending, spending);
  }

  summarize(): Details {
    return {
      statuses: { ...this.#statuses },
      streamTtfbMs: this.#streamTtfb.percentiles(),
      firstChunkMs: this.#firstChunk.percentiles(),
      callers: Array.from(this.#callers.values(), ({ spending, ...row }) => ({ ...row, ...spending })).sort(
        (a, b) => b.calls - a.calls,
      ),
      deprecated: this.#deprecated,
      sunsetAt: this.#sunsetAt,
    };
  }
}

export function tokensByModel(endpoints: readonly EndpointSummary[]): VendorSummary['tokensByModel'] {
  return spendingBy(endpoints, ({ model }) => model).map(({ name, tokens, ...cost }) => ({
    model: name,
    input: 0,
    output: 0,
    ...tokens,
    ...cost,
  }));
}
