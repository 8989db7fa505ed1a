import { registeredApi } from './registered-api';
import { PACKAGE_NAME } from './version';
import { warnOnce } from './warn';

/** Reports a fault that must not reach the application. The error's text may be private, so only `diag` gets it. */
export function reportFault(where: string, error: unknown): void {
  try {
    warnOnce(`${where} threw. The application is not affected; set OTEL_LOG_LEVEL=error to see the error.`);
    registeredApi()?.diag?.error(`${PACKAGE_NAME}: ${where} threw`, error);
  } catch {
    // The logger itself is broken, and there is nowhere else to say so.
  }
}

/** The error boundary: wraps each function that Node or OpenTelemetry calls on the application's stack. */
export function contained<This, A, B>(
  where: string,
  handler: (this: This, first: A, second: B) => void,
): (this: This, first?: unknown, second?: unknown) => void {
  return function (first, second) {
    try {
      handler.call(this, first as A, second as B);
    } catch (error) {
      reportFault(where, error);
    }
  };
}
