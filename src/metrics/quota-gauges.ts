import type { Attributes, BatchObservableCallback, Meter, ObservableGauge } from '@opentelemetry/api';
import * as names from '../base/attributes';
import type { Stop } from '../base/hooks';
import type { QuotaNote } from '../facts/quota-note';
import { type QuotaReading, QuotaTracker } from '../facts/quota-tracker';
import type { VendorCall } from '../base/vendor-call';

function labels(vendor: string, { unit, bucket, model }: QuotaReading): Attributes {
  const attributes: Attributes = {
    [names.ATTR_APIDEPTH_VENDOR]: vendor,
    [names.ATTR_APIDEPTH_RATELIMIT_QUOTA]: unit,
  };
  if (bucket !== undefined) attributes[names.ATTR_APIDEPTH_RATELIMIT_BUCKET] = bucket;
  if (model !== undefined) attributes['gen_ai.request.model'] = model;
  return attributes;
}

interface SdkGauge {
  _metricStorages?: { _temporalMetricStorage?: { _reportHistory?: Map<unknown, unknown> } }[];
}

/**
 * Under cumulative temporality the JavaScript SDK repeats a gauge's last value for ever once it is no longer
 * observed, against the specification, and the API has no way to end a series. A frozen "0 left" would hold an
 * alert open, so where the SDK has that memory it is emptied. A gauge needs no history.
 */
function forgetPastValues(gauge: ObservableGauge): void {
  for (const storage of (gauge as SdkGauge)._metricStorages ?? [])
    storage._temporalMetricStorage?._reportHistory?.clear();
}

/** The tightest quota of each vendor, bucket and model. */
export class QuotaGauges {
  private readonly trackers = new Map<string, QuotaTracker>();

  note(call: VendorCall, note: QuotaNote | undefined): void {
    if (!call.rateLimit) return;
    let tracker = this.trackers.get(call.vendor);
    if (!tracker) this.trackers.set(call.vendor, (tracker = new QuotaTracker()));
    tracker.add(call, note);
  }

  observeWith(meter: Meter): Stop {
    const limit = meter.createObservableGauge('apidepth.ratelimit.limit', {
      description: "The size of a vendor's quota.",
    });
    const remaining = meter.createObservableGauge('apidepth.ratelimit.remaining', {
      description: "What is left of a vendor's quota.",
    });
    const reset = meter.createObservableGauge('apidepth.ratelimit.reset', {
      description: "Time until a vendor's quota resets.",
      unit: 's',
    });
    const gauges = [limit, remaining, reset];

    const observe: BatchObservableCallback = (result) => {
      const now = Date.now();
      gauges.forEach(forgetPastValues);
      for (const [vendor, tracker] of this.trackers) {
        tracker.forgetStale(now);
        for (const { reading } of tracker.tightest(now)) {
          const attributes = labels(vendor, reading);
          if (reading.limit !== undefined) result.observe(limit, reading.limit, attributes);
          if (reading.remaining !== undefined) result.observe(remaining, reading.remaining, attributes);
          if (reading.resetAt !== undefined)
            result.observe(reset, Math.max(0, reading.resetAt - now) / 1000, attributes);
        }
      }
    };
    meter.addBatchObservableCallback(observe, gauges);
    return () => {
      meter.removeBatchObservableCallback(observe, gauges);
      gauges.forEach(forgetPastValues);
    };
  }
}
