import { type Attributes, type Meter, ROOT_CONTEXT } from '@opentelemetry/api';
import { ATTR_APIDEPTH_OPERATION, ATTR_APIDEPTH_OUTCOME, ATTR_APIDEPTH_VENDOR } from '../base/attributes';
import type { Webhook } from '../base/vendor-call';

/** With the deadlines that vendors commonly give a handler: 3, 5, 10, 15 and 30 seconds. */
const BUCKETS = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2, 3, 5, 10, 15, 30];

export function webhookMeasurer(meter: Meter): (webhook: Webhook) => void {
  const duration = meter.createHistogram('apidepth.webhook.duration', {
    description: "Time from a vendor's webhook to the end of the application's reply.",
    unit: 's',
    advice: { explicitBucketBoundaries: BUCKETS },
  });
  return ({ vendor, event, outcome, errorType, durationMs }) => {
    const attributes: Attributes = { [ATTR_APIDEPTH_VENDOR]: vendor, [ATTR_APIDEPTH_OUTCOME]: outcome };
    if (event !== undefined) attributes[ATTR_APIDEPTH_OPERATION] = event;
    if (errorType !== undefined) attributes['error.type'] = errorType;
    duration.record(durationMs / 1000, attributes, ROOT_CONTEXT);
  };
}
