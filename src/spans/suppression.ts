import type { Context } from '@opentelemetry/api';
import { CAUSED_BY_SPAN } from '../base/global-keys';
import { registeredApi } from '../base/registered-api';

// The key of suppressTracing(), which lives in a package whose major version we do not pin.
export const SUPPRESSED = Symbol.for('OpenTelemetry SDK Context Key SUPPRESS_TRACING');

export function isSuppressed(parent: Context): boolean {
  return parent.getValue(SUPPRESSED) === true;
}

/** Marks all that follows from ending a span of ours, such as an export. To record that would feed a loop. */
export function asTelemetry(endSpan: () => void): void {
  const manager = registeredApi()?.context;
  if (manager) manager.with(manager.active().setValue(CAUSED_BY_SPAN, true), endSpan);
  else endSpan();
}

export function isCausedBySpan(parent: Context): boolean {
  return parent.getValue(CAUSED_BY_SPAN) === true;
}
