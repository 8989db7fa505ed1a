// The SDK's `collect()` awaits its callbacks, and no promise settles during an exit. This does its steps at once,
// through the private parts of the SDK 2 that the build pins.
import type { Attributes, HrTime } from '@opentelemetry/api';
import { millisToHrTime } from '@opentelemetry/core';
import type { MetricData, MetricReader, ResourceMetrics, ScopeMetrics } from '@opentelemetry/sdk-metrics';
import { PACKAGE_NAME } from '../base/version';

interface Storage {
  getInstrumentDescriptor(): { type: string };
  record(measurements: Map<Attributes, number>, time: HrTime): void;
  collect(collector: Collector, time: HrTime): MetricData | undefined;
}

interface Observable {
  _metricStorages: Storage[];
}

interface MeterState {
  _instrumentationScope: ScopeMetrics['scope'];
  metricStorageRegistry: { getStorages(collector: Collector): Storage[] };
  observableRegistry: {
    _callbacks: { callback(result: object): void; instrument: Observable }[];
    _batchCallbacks: { callback(result: object): void }[];
  };
}

interface Collector {
  _sharedState: { resource: ResourceMetrics['resource']; meterSharedStates: Map<string, MeterState> };
}

function runCallbacks({ observableRegistry: registry }: MeterState, time: HrTime): void {
  const observed = new Map<Observable, Map<Attributes, number>>();
  const observe = (instrument: Observable, value: number, attributes: Attributes = {}): void =>
    void observed.set(instrument, (observed.get(instrument) ?? new Map()).set(attributes, value));
  for (const each of registry._callbacks) each.callback({ observe: observe.bind(null, each.instrument) });
  for (const each of registry._batchCallbacks) each.callback({ observe });
  for (const [{ _metricStorages: storages }, values] of observed) {
    for (const storage of storages) storage.record(values, time);
  }
}

/** The application's observable instruments are left out, because their callbacks are its code. */
export function collectNow(reader: MetricReader): ResourceMetrics {
  const collector: Collector = Reflect.get(reader, '_sdkMetricProducer');
  const { resource, meterSharedStates } = collector._sharedState;
  const time = millisToHrTime(Date.now());
  const scopeMetrics = [...meterSharedStates.values()].map((meter) => {
    const scope = meter._instrumentationScope;
    const isOurs = scope.name === PACKAGE_NAME;
    if (isOurs) runCallbacks(meter, time);
    const metrics = meter.metricStorageRegistry
      .getStorages(collector)
      .filter((storage) => isOurs || !storage.getInstrumentDescriptor().type.startsWith('OBSERVABLE'))
      .flatMap((storage) => storage.collect(collector, time) ?? []);
    return { scope, metrics };
  });
  return { resource, scopeMetrics: scopeMetrics.filter(({ metrics }) => metrics.length > 0) };
}
