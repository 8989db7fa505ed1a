#!/usr/bin/env node
import { Command } from 'commander';
import { PACKAGE_NAME, PACKAGE_VERSION } from '../base/version';
import { warnOnce } from '../base/warn';
import { addAddCommand } from './add-command';
import { addExplainCommand } from './explain-command';
import { addReportCommand } from './report-command';
import { addRunCommand } from './run-command';
import { addTestCommand } from './test-command';

const program = new Command(PACKAGE_NAME)
  .description('See which third-party APIs a Node.js application calls, and what is wrong with them.')
  .version(PACKAGE_VERSION)
  .enablePositionalOptions();

addRunCommand(program);
addReportCommand(program);
addAddCommand(program);
addExplainCommand(program);
addTestCommand(program);

program.parseAsync().catch((error: unknown) => {
  warnOnce(error instanceof Error ? error.message : String(error));
  process.exitCode = 1;
});
