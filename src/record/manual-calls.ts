import { contained, reportFault } from '../base/contain';
import { type CircuitState, setCircuitState } from '../metrics/circuit-state';
import { withContext } from '../spans/shared-api';
import { warnOnce } from '../base/warn';
import { recorderOfManualCalls } from './otel-recorder';
import { startTracking, type TrackedCall, type Tracking } from './tracked-call';

const NAME = /^[^\p{Cc}]{1,200}$/u;

function isName(value: unknown): value is string {
  return typeof value === 'string' && NAME.test(value);
}

function hasNames(tracked: TrackedCall): boolean {
  if (isName(tracked?.vendor) && isName(tracked.operation)) return true;
  warnOnce(
    'trackVendorCall: vendor and operation must be strings of 1 to 200 characters. The call is not recorded.',
  );
  return false;
}

function follow<T>(result: T, { finish }: Tracking): T {
  const pending = result as PromiseLike<unknown> | undefined;
  if (typeof pending?.then !== 'function') {
    finish();
    return result;
  }
  // An SDK's own kind of promise has methods that the caller may need, so it is handed back itself.
  if (pending instanceof Promise && (pending.constructor !== Promise || Object.keys(pending).length > 0)) {
    pending.then(
      () => finish(),
      (error: unknown) => finish({ error }),
    );
    return result;
  }
  // A new promise keeps an unhandled rejection unhandled, and runs a lazy thenable once only.
  return Promise.resolve(pending).then(
    (value) => {
      finish();
      return value;
    },
    (error: unknown) => {
      finish({ error });
      throw error;
    },
  ) as T;
}

/** Records `call` as a call to a vendor that is not reached by HTTP. Its result or error is passed on untouched. */
export function trackVendorCall<T>(tracked: TrackedCall, call: () => T): T {
  let tracking: Tracking | undefined;
  try {
    if (hasNames(tracked)) tracking = startTracking(tracked);
  } catch (error) {
    reportFault('The start of trackVendorCall', error);
  }
  if (!tracking) return call();

  let result: T;
  try {
    result = withContext(tracking.context, call);
  } catch (error) {
    tracking.finish({ error });
    throw error;
  }
  return follow(result, tracking);
}

/** Reports the state of the circuit breaker in front of a vendor, as the gauge `apidepth.circuit.state`. */
export const reportCircuitState: (vendor: string, state: CircuitState) => void = contained(
  'reportCircuitState',
  (vendor: unknown, state: unknown) => {
    if (!isName(vendor))
      return warnOnce('reportCircuitState: vendor must be a string of 1 to 200 characters');
    setCircuitState(vendor, state);
    recorderOfManualCalls();
  },
);
