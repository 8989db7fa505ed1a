import { setTimeout as sleep } from 'node:timers/promises';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { loadConfig, whyNothingIsRecorded } from '../config/config-file';
import { Ledger } from '../report/summary/ledger';
import type { Summary } from '../report/summary/summary';
import { PACKAGE_NAME } from '../base/version';
import { warnOnce } from '../base/warn';
import { servePage } from './page-server';
import { addReportFlags, parseWritablePath, print, type ReportFlags, ReportOutputs } from './report-outputs';
import { endLike, type Ending, runCommand, runtimeBlindSpot, watchedEnvironment } from './run/command';
import { HOW_TO_KEEP_NODE_OPTIONS, overwritesNodeOptions } from './run/node-options';
import type { SpoolRecord } from './run/spool';
import { SpoolReader } from './run/spool-reader';

const DRAIN_EVERY_MS = 100;
const STRAGGLER_GRACE_MS = 2000;

interface RunFlags extends ReportFlags {
  readonly ui?: boolean;
  readonly port?: number;
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535)
    throw new InvalidArgumentError('Give a number up to 65535.');
  return Number(text);
}

/** Undefined if the command could not be started, which sets the exit code that a shell would give. */
async function watchCommand(
  file: string,
  args: readonly string[],
  onRecord: (record: SpoolRecord) => void,
): Promise<Ending | undefined> {
  const spool = new SpoolReader(onRecord);
  const draining = setInterval(() => spool.drain(), DRAIN_EVERY_MS);
  try {
    const ending = await runCommand(file, args, watchedEnvironment(spool.directory));
    spool.drain();
    // After Ctrl-C, a launcher such as npm may be gone while the application is still shutting down.
    const deadline = Date.now() + (ending.interrupted ? STRAGGLER_GRACE_MS : 0);
    while (spool.hasWriters && Date.now() < deadline) await sleep(DRAIN_EVERY_MS);
    return ending;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    warnOnce(code === 'ENOENT' ? `command not found: ${file}` : `cannot run ${file}: ${code}`);
    process.exitCode = code === 'ENOENT' ? 127 : 126;
    return undefined;
  } finally {
    clearInterval(draining);
    spool.drain();
    spool.remove();
  }
}

function unwatchedProcesses(isAnyWatched: boolean, hasUnwatchedChild: boolean): string | undefined {
  if (hasUnwatchedChild)
    return `A script overwrites NODE_OPTIONS, so the processes that it starts are not watched. ${HOW_TO_KEEP_NODE_OPTIONS}`;
  // What a shell script does to the variable cannot be seen from here.
  return isAnyWatched
    ? undefined
    : `No Node.js process was seen. The command starts none, starts it in a container, or overwrites NODE_OPTIONS. ${HOW_TO_KEEP_NODE_OPTIONS}`;
}

async function run([file, ...args]: readonly string[], flags: RunFlags): Promise<void> {
  if (!file) throw new Error(`give a command to run, as in: ${PACKAGE_NAME} run -- npm start`);
  const config = loadConfig();
  const outputs = new ReportOutputs(flags, config.settings);
  const obstacle = whyNothingIsRecorded(config);
  if (obstacle) warnOnce(obstacle);

  const ledger = new Ledger(Date.now(), config.settings);
  const summarize = (): Summary => outputs.compare(ledger.summarize());
  const page = flags.ui ? await servePage(flags.port ?? 0, summarize) : undefined;
  if (page) await print(`${PACKAGE_NAME}: live page at ${page.url}\n`, process.stderr);

  let isAnyWatched = false;
  let hasUnwatchedChild = overwritesNodeOptions([file, ...args]);
  const ending = await watchCommand(file, args, (record) => {
    if (typeof record === 'object' && 'unwatchedChild' in record) hasUnwatchedChild = true;
    else if (typeof record === 'object' && 'watched' in record) isAnyWatched = true;
    else ledger.add(record);
  });
  const summary = summarize();
  await page?.close(summary);
  if (!ending) return;

  const blindSpot = obstacle ?? runtimeBlindSpot(file) ?? unwatchedProcesses(isAnyWatched, hasUnwatchedChild);
  const isSaved = await outputs.write(summary, process.stderr, blindSpot);
  if (ending.code !== 0) endLike(ending);
  process.exit(outputs.judge(summary, blindSpot) || (isSaved ? 0 : 1));
}

export function addRunCommand(program: Command): void {
  const command = program
    .command('run')
    .description('run a command, then report on the vendor calls of every Node.js process under it')
    .usage('[options] -- <command> [arguments...]')
    .argument('[command...]', 'such as: npm start')
    .option('--ui', 'serve a live page on 127.0.0.1 while the command runs')
    .addOption(
      new Option('--port <number>', "the live page's port (default: any free one)")
        .argParser(parsePort)
        .implies({ ui: true }),
    )
    .option(
      '--json <file>',
      "also write the report's data to a file, or with - to stdout",
      parseWritablePath,
    );
  addReportFlags(command).passThroughOptions().action(run);
}
