import type { Attributes } from '@opentelemetry/api';
import type { DataPoint, Histogram, MetricData, ScopeMetrics } from '@opentelemetry/sdk-metrics';
import { ATTR_APIDEPTH_CIRCUIT_STATE } from '../../base/attributes';
import { PACKAGE_NAME } from '../../base/version';

const MAX_SERIES_OF_A_METRIC = 10_000;
const OVERFLOW: Attributes = { 'otel.metric.overflow': true };
// The SDK's `DataPointType.GAUGE` and `AggregationTemporality.DELTA`.
const GAUGE: number = 2;
const DELTA: number = 0;

type Point = DataPoint<number | Histogram>;
type Scope = ScopeMetrics['scope'];

/** One metric of one process, as it travels in JSON. */
export interface Reading {
  readonly scope: Scope;
  readonly metric: Omit<MetricData, 'dataPoints'> & { readonly dataPoints: readonly Point[] };
}

export const readingsOf = (scopes: readonly ScopeMetrics[]): Reading[] =>
  scopes.flatMap(({ scope, metrics }) => metrics.map((metric) => ({ scope, metric }) as Reading));

/** An increase since the last reading, as opposed to a level, which holds only while its process lives. */
export const isIncrease = ({ metric }: Reading): boolean => metric.aggregationTemporality === DELTA;

const keyOf = (attributes: Attributes): string =>
  JSON.stringify(Object.entries(attributes).toSorted(([one], [other]) => (one < other ? -1 : 1)));

function sum(one: Point['value'], other: Point['value']): Point['value'] {
  if (typeof one === 'number' || typeof other === 'number') return Number(one) + Number(other);
  const counts = other.buckets.counts.map((count, index) => count + (one.buckets.counts[index] ?? 0));
  return {
    buckets: { boundaries: other.buckets.boundaries, counts },
    count: one.count + other.count,
    sum: other.sum === undefined ? undefined : (one.sum ?? 0) + other.sum,
  };
}

/** Adds up readings, series by series. */
export class Totals {
  readonly #metrics = new Map<string, { reading: Reading; points: Map<string, Point> }>();

  constructor(readings: readonly Reading[] = []) {
    this.add(readings);
  }

  add(readings: readonly Reading[]): void {
    for (const reading of readings) {
      const { scope, metric } = reading;
      const name = JSON.stringify([scope.name, scope.version, metric.descriptor.name, metric.dataPointType]);
      const points = this.#metrics.get(name)?.points ?? new Map<string, Point>();
      this.#metrics.set(name, { reading, points });
      for (const point of metric.dataPoints) {
        const fits = points.size < MAX_SERIES_OF_A_METRIC || points.has(keyOf(point.attributes));
        const attributes = fits ? point.attributes : OVERFLOW;
        const key = keyOf(attributes);
        const before = points.get(key);
        points.set(key, {
          ...point,
          attributes,
          value: before ? sum(before.value, point.value) : point.value,
        });
      }
    }
  }

  get readings(): Reading[] {
    return [...this.#metrics.values()].map(({ reading: { scope, metric }, points }) => ({
      scope,
      metric: { ...metric, dataPoints: [...points.values()] },
    }));
  }
}

/** Ranks a process's view of a quota or a circuit: the lower, the worse. */
function worstFirst({ metric }: Reading, { attributes, value }: Point): number | undefined {
  if (metric.descriptor.name === 'apidepth.ratelimit.remaining') return Number(value);
  const state = attributes[ATTR_APIDEPTH_CIRCUIT_STATE];
  return value === 1 && typeof state === 'string'
    ? ['open', 'half_open', 'closed'].indexOf(state)
    : undefined;
}

/** The quota or the circuit that a point is about. */
const subjectOf = ({ attributes }: Point): string =>
  keyOf({ ...attributes, [ATTR_APIDEPTH_CIRCUIT_STATE]: '' });
const isOurGauge = ({ scope, metric }: Reading): boolean =>
  scope.name === PACKAGE_NAME && metric.dataPointType === GAUGE;

/**
 * The processes' levels, ready to be added up. Gauges have no sum: a quota or a circuit is taken from the process
 * that sees it worst, and a gauge of the application's gets the label `worker`.
 */
export function summableLevels(levels: ReadonlyMap<string, readonly Reading[]>): Reading[] {
  const worst = new Map<string, { worker: string; rank: number }>();
  for (const [worker, readings] of levels) {
    for (const reading of readings.filter(isOurGauge)) {
      for (const point of reading.metric.dataPoints) {
        const rank = worstFirst(reading, point) ?? Infinity;
        const known = worst.get(subjectOf(point));
        if (!known || rank < known.rank) worst.set(subjectOf(point), { worker, rank });
      }
    }
  }
  return [...levels].flatMap(([worker, readings]) =>
    readings.map((reading) => {
      const { scope, metric } = reading;
      if (metric.dataPointType !== GAUGE || levels.size === 1) return reading;
      const dataPoints = isOurGauge(reading)
        ? metric.dataPoints.filter((point) => worst.get(subjectOf(point))?.worker === worker)
        : metric.dataPoints.map((point) => ({ ...point, attributes: { ...point.attributes, worker } }));
      return { scope, metric: { ...metric, dataPoints } };
    }),
  );
}
