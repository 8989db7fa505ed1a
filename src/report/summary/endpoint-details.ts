import type { Attribution } from '../../facts/attribution';
import type { VendorCall } from '../../base/vendor-call';
import { boundedEntry, OVERFLOW_NAME } from './bounded';
import { Latency } from './latency';
import type { Caller, EndpointSummary, Tokens, VendorSummary } from './summary';

const MAX_CALLERS = 30;

type Details = Pick<
  EndpointSummary,
  'statuses' | 'streamTtfbMs' | 'tokens' | 'callers' | 'deprecated' | 'sunsetAt'
>;

function sumOf(a: Tokens | undefined, b: Partial<Tokens>): Tokens {
  return { input: (a?.input ?? 0) + (b.input ?? 0), output: (a?.output ?? 0) + (b.output ?? 0) };
}

/** What is kept about an endpoint, and not about its vendor as a whole. */
export class EndpointDetails {
  readonly #statuses: Record<string, number> = {};
  readonly #streamTtfb = { warm: new Latency(), cold: new Latency() };
  readonly #callers = new Map<string, Omit<Caller, 'calls'> & { calls: number }>();
  #tokens?: Tokens;
  #deprecated = false;
  #sunsetAt?: number;

  add({ status, streamed, coldStart, timing, tokens, deprecated, sunsetAt }: VendorCall): void {
    if (status !== undefined) this.#statuses[status] = (this.#statuses[status] ?? 0) + 1;
    if (streamed && timing.ttfbMs !== undefined)
      this.#streamTtfb[coldStart ? 'cold' : 'warm'].add(timing.ttfbMs);
    if (tokens) this.#tokens = sumOf(this.#tokens, tokens);
    this.#deprecated ||= deprecated === true;
    this.#sunsetAt = sunsetAt ?? this.#sunsetAt;
  }

  addCaller({ route, source }: Attribution): void {
    boundedEntry(this.#callers, MAX_CALLERS, `${route} ${source}`, (key) =>
      key === OVERFLOW_NAME ? { route: key, calls: 0 } : { route, source, calls: 0 },
    ).calls++;
  }

  summarize(): Details {
    return {
      statuses: { ...this.#statuses },
      streamTtfbMs: this.#streamTtfb.warm.percentiles() ?? this.#streamTtfb.cold.percentiles(),
      tokens: this.#tokens,
      callers: Array.from(this.#callers.values(), (caller) => ({ ...caller })).sort(
        (a, b) => b.calls - a.calls,
      ),
      deprecated: this.#deprecated,
      sunsetAt: this.#sunsetAt,
    };
  }
}

export function tokensByModel(endpoints: readonly EndpointSummary[]): VendorSummary['tokensByModel'] {
  const sums = new Map<string | undefined, Tokens>();
  for (const { model, tokens } of endpoints) if (tokens) sums.set(model, sumOf(sums.get(model), tokens));
  return Array.from(sums, ([model, tokens]) => ({ model, ...tokens })).sort(
    (a, b) => b.input + b.output - a.input - a.output,
  );
}
