import { DDSketch } from '@datadog/sketches-js';
import type { Percentiles } from './summary';

// The sketch grows with the logarithm of its range, so a floor bounds it.
const SHORTEST_MS = 0.001;

/** A distribution of durations whose percentiles are within 1% of the exact ones. */
export class Latency {
  #sketch?: DDSketch;

  add(ms: number): void {
    this.#sketch ??= new DDSketch({ relativeAccuracy: 0.01 });
    this.#sketch.accept(Math.max(ms, SHORTEST_MS));
  }

  percentiles(): Percentiles | undefined {
    const sketch = this.#sketch;
    return (
      sketch && { p50: nearestRank(sketch, 50), p95: nearestRank(sketch, 95), p99: nearestRank(sketch, 99) }
    );
  }
}

// The sketch rounds a rank down, which would make the faster of two calls their p99.
function nearestRank(sketch: DDSketch, percent: number): number {
  const rank = Math.ceil((percent * sketch.count) / 100);
  const estimate =
    rank === sketch.count ? sketch.max : sketch.getValueAtQuantile((rank - 0.5) / (sketch.count - 1));
  return Number(Math.min(Math.max(estimate, sketch.min), sketch.max).toPrecision(4));
}
