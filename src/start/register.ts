import { loadConfig } from '../config/config-file';
import { hasDestination, isSwitchedOff } from '../config/destinations';
import { whenApplicationHasSdk } from './api-globals';
import { canRecordHere } from './runtime';
import { startApidepth } from './start-apidepth';

/** Exports where there is a destination or an SDK of the application's, and else prints a report at the end. */
export function register(): void {
  const { settings, options } = loadConfig();
  if (isSwitchedOff(settings) || !canRecordHere()) return;
  if (hasDestination(settings)) return void startApidepth();

  const { startEmbeddedReport } = require('#exit-report') as typeof import('./embedded-report');
  const withdrawReport = startEmbeddedReport(options);
  whenApplicationHasSdk(() => {
    // In this order, so that capture is not interrupted: this may run in the middle of a request.
    startApidepth();
    withdrawReport();
  });
}
