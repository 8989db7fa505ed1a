export * from './attributes';
export { ApidepthInstrumentation } from './instrumentation';
export type { ApidepthOptions, CallHook, FlushErrorDetails } from './options';
export { ApidepthSpanProcessor } from './span-processor';
export type { CircuitState } from './telemetry/circuit-state';
export { reportCircuitState, type TrackedCall, trackVendorCall } from './telemetry/manual-calls';
export type { CallTiming, Outcome, Quota, RateLimit, VendorCall } from './vendor-call';
export type { ExtraVendors } from './vendors/vendor-options';
