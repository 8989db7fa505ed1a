// The span and metrics of a call that `trackVendorCall` is given.
import { type Context, trace } from '@opentelemetry/api';
import { realTimers } from '../base/real-timers';
import { contained } from '../base/contain';
import { judgeThrown } from '../facts/thrown-outcome';
import { copyCall, endCallSpan, startCallSpan, writeCallSpan } from '../spans/call-span';
import { getsSpan, isSampled } from '../spans/sampling';
import { activeContext } from '../spans/shared-api';
import { isCausedBySpan, isSuppressed } from '../spans/suppression';
import type { VendorCall } from '../base/vendor-call';
import { warnOnce } from '../base/warn';
import { publishCall, publishStart } from './listeners';
import { recorderOfManualCalls } from './otel-recorder';

export interface TrackedCall {
  /** A short fixed name, such as `firestore`. */
  readonly vendor: string;
  /** A fixed name, such as `runQuery`. It is exported as given, so it must hold no id. */
  readonly operation: string;
}

export interface Tracking {
  readonly context: Context;
  readonly finish: (thrown?: { error: unknown }) => void;
}

const MAX_VENDORS = 100;
const MAX_OPERATIONS_PER_VENDOR = 200;

const operationsByVendor = new Map<string, Set<string>>();

function bounded({ vendor: given, operation }: TrackedCall): { vendor: string; template: string } {
  const vendor = operationsByVendor.has(given) || operationsByVendor.size < MAX_VENDORS ? given : '_OTHER';
  const operations = operationsByVendor.get(vendor) ?? new Set<string>();
  operationsByVendor.set(vendor, operations);
  if (operations.size < MAX_OPERATIONS_PER_VENDOR) operations.add(operation);
  const template = operations.has(operation) ? operation : '_OTHER';
  if (vendor !== given || template !== operation) {
    warnOnce(
      `trackVendorCall keeps ${MAX_VENDORS} vendors with ${MAX_OPERATIONS_PER_VENDOR} operations each. Further names become _OTHER.`,
    );
  }
  return { vendor, template };
}

export function startTracking(tracked: TrackedCall): Tracking | undefined {
  const parent = activeContext();
  const recorder = recorderOfManualCalls();
  if (!recorder || isSuppressed(parent) || isCausedBySpan(parent)) return undefined;
  const { settings, tracer, metrics } = recorder;

  const identity = bounded(tracked);
  const notes = publishStart();
  const startTime = Date.now();
  const startedAt = realTimers.now();
  const spanTarget = { tracer, parent, settings };
  const sampled = isSampled(settings);
  const span = sampled ? startCallSpan(spanTarget, identity, startTime) : undefined;
  metrics.changeActive(identity.vendor, 1);

  const finish = contained('The end of trackVendorCall', (thrown?: { error: unknown }) => {
    const durationMs = realTimers.now() - startedAt;
    metrics.changeActive(identity.vendor, -1);
    const verdict = thrown ? judgeThrown(thrown.error) : ({ outcome: 'success' } as const);
    const call: VendorCall = {
      ...identity,
      ...verdict,
      startTime,
      durationMs,
      failed: 'errorType' in verdict,
      timing: {},
    };
    publishCall(call, notes);
    metrics.record(call);
    if (!getsSpan(call, sampled, settings)) return;
    const spanCall = { call, outsideSample: !sampled };
    if (span) endCallSpan(span, spanCall, spanTarget);
    else writeCallSpan(spanTarget, spanCall);
    copyCall(settings, spanCall);
  });
  return { context: span ? trace.setSpan(parent, span) : parent, finish };
}
