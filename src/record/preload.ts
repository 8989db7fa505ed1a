// The code that follows a call is left out of the import, which every process waits for. Loaded by the first call,
// it would hold up that request's event loop. So it is loaded just after the start, one short step at a time.
import { outsideAnyCall, realTimers } from '../base/real-timers';
import { contained } from '../base/contain';
import { VendorCatalog } from '../vendors/catalog';

const STEP_GAP_MS = 5;
/** Looking these up has V8 compile the matcher, and loads the clouds' long lists of hosts but no route table. */
const SAMPLE_HOSTS = ['api.segment.io', 'maps.googleapis.com', 'a.blob.core.windows.net', 'a.amazonaws.com'];

const steps: (() => unknown)[] = [
  () => require('../vendors/path-templates'),
  ...SAMPLE_HOSTS.map((host) => () => new VendorCatalog().identify(host, 443, '/')),
  () => require('./record-call'),
  () => require('../spans/traced-call'),
  () => require('../facts/bodies/body-reader'),
];
let hasBegun = false;

const takeStep = contained('Loading ahead of the first call', () => {
  steps.shift()?.();
  if (steps.length > 0) takeStepSoon();
});

const takeStepSoon = (): unknown => realTimers.setTimeout(takeStep, STEP_GAP_MS).unref();

export function preloadWhenIdle(): void {
  if (!hasBegun) outsideAnyCall.runInAsyncScope(takeStepSoon);
  hasBegun = true;
}
