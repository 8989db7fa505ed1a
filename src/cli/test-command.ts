import type { Command } from 'commander';
import { loadConfig } from '../config/config-file';
import {
  HOW_TO_ADD_A_DESTINATION,
  configuredExporters,
  hasDestination,
  isSwitchedOff,
} from '../config/destinations';
import { type CheckResult, checkApidepth, checkOpenTelemetry } from './destination-checks';

const lineOf = ({ verdict, destination, detail }: CheckResult): string =>
  `${(verdict === 'failed' ? 'FAILED' : verdict).padEnd(7)}  ${destination}\n         ${detail}\n`;

async function testDestinations(_options: unknown, command: Command): Promise<void> {
  const { settings } = loadConfig();
  if (isSwitchedOff(settings)) {
    const cause = settings.enabled ? 'OTEL_SDK_DISABLED' : 'APIDEPTH_ENABLED';
    command.error(`Nothing would be sent, because ${cause} switches recording off.`);
  }
  if (!hasDestination(settings)) command.error(`No destination is configured. ${HOW_TO_ADD_A_DESTINATION}`);

  // The SDK is loaded first, so that its loading is not timed as Apidepth's round trip.
  const openTelemetry = checkOpenTelemetry(configuredExporters());
  const apidepth = settings.apiKey === undefined ? [] : [await checkApidepth(settings)];
  const results = [...apidepth, ...(await openTelemetry)];
  const exitCode = results.some(({ verdict }) => verdict === 'failed') ? 1 : 0;
  // An exporter that is still waiting for a dead host would keep the process alive.
  process.stdout.write(results.map(lineOf).join(''), () => process.exit(exitCode));
}

export function addTestCommand(program: Command): void {
  program
    .command('test')
    .summary('check each configured destination')
    .description(
      'Send a test item to each destination that APIDEPTH_API_KEY and the OTEL_* variables configure, ' +
        'and say what to fix. Exits with 1 if one fails, or if there is none.',
    )
    .action(testDestinations);
}
