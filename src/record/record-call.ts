import type { CallFollower, OutgoingRequest } from '../capture/call-record';
import { bodyReaderFor } from '../facts/bodies/body-reader-for';
import { type CallStart, describeCall } from '../facts/describe-call';
import { readQuotaScope } from '../facts/quota-scope';
import { readResendCount } from '../facts/retries';
import type { Endpoint } from '../vendors/catalog';
import { publishCall, publishStart } from './listeners';
import type { Recorder } from './election';

/** Follows one call, and hands it to the watchers and to the recorder's metrics and spans. */
export function recordCall(
  { settings, telemetry }: Recorder,
  request: OutgoingRequest,
  endpoint: Endpoint,
): CallFollower {
  const resendCount = readResendCount(endpoint.vendor, request.header);
  const start: CallStart = { request, endpoint, startTime: Date.now(), resendCount };
  const notes = publishStart(start);
  const traced = telemetry?.trace(start, settings);
  const metrics = telemetry?.metrics;
  metrics?.changeActive(endpoint.vendor.name, 1);
  const bodies = settings.readBodies ? bodyReaderFor(request, endpoint) : undefined;

  return {
    bodies,
    onEnd(result) {
      metrics?.changeActive(endpoint.vendor.name, -1);
      const body = bodies?.finish();
      const call = describeCall(start, result, body);
      notes.unfinished = result.unfinished;
      notes.quota = readQuotaScope(start, result, call, body);
      publishCall(call, notes);
      metrics?.record(call, notes.quota);
      traced?.finish(call, result.unread);
    },
  };
}
