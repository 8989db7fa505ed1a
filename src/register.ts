// For `node --import apidepth-otel/register` and `node --require apidepth-otel/register`.
import { loadConfig } from './config/config-file';
import { whenApplicationHasSdk } from './start/api-globals';
import { hasDestination, isSwitchedOff } from './config/destinations';

// Each part is loaded only where it is used: with NODE_OPTIONS this file runs in every process, npm's included.
const start = (): void => void (require('./start/start-apidepth') as typeof import('./start/start-apidepth')).startApidepth();

const { settings, options } = loadConfig();

if (!isSwitchedOff(settings)) {
  if (hasDestination(settings)) start();
  else {
    const { startEmbeddedReport }: typeof import('./start/embedded-report') = require('./start/embedded-report');
    const withdrawReport = startEmbeddedReport(options);
    whenApplicationHasSdk(() => {
      // In this order, so that capture is not interrupted: this may run in the middle of a request.
      start();
      withdrawReport();
    });
  }
}
