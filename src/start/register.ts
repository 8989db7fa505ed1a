import { hasDestination, isSwitchedOff } from '../config/destinations';
import { whenApplicationHasSdk } from './api-globals';
import { canRecordHere, loadConfigIfPermitted } from './runtime';
import { startApidepth } from './start-apidepth';

/** Exports where there is a destination or an SDK of the application's, and else prints a report at the end. */
export function register(): void {
  const config = loadConfigIfPermitted();
  if (!config || isSwitchedOff(config.settings) || !canRecordHere()) return;
  if (hasDestination(config.settings)) return void startApidepth();

  const { startEmbeddedReport } = require('#exit-report') as typeof import('./embedded-report');
  const withdrawReport = startEmbeddedReport(config.options);
  whenApplicationHasSdk(() => {
    // In this order, so that capture is not interrupted: this may run in the middle of a request.
    startApidepth();
    withdrawReport();
  });
}
