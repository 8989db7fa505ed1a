import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { loadConfig } from '../config/config-file';
import { describeTerminal, renderReport } from '../report/text/report';
import { Ledger } from '../report/summary/ledger';
import type { Finding, Summary } from '../report/summary/summary';
import { PACKAGE_NAME } from '../base/version';
import { warnOnce } from '../base/warn';
import { servePage } from './page-server';
import { endLike, type Ending, runCommand, watchedEnvironment } from './run/command';
import { HOW_TO_KEEP_NODE_OPTIONS, overwritesNodeOptions } from './run/node-options';
import type { SpoolRecord } from './run/spool';
import { SpoolReader } from './run/spool-reader';

const DRAIN_EVERY_MS = 100;
const STRAGGLER_GRACE_MS = 2000;
const STDOUT = '-';
const FINDINGS_EXIT_CODE = 3;
/** The severities that each value of `--fail-on` fails on. */
const FAILING_SEVERITIES = { problem: ['problem'], warning: ['problem', 'warning'] };

interface RunFlags {
  readonly json?: string;
  readonly failOn?: keyof typeof FAILING_SEVERITIES;
  readonly ui?: boolean;
  readonly port?: number;
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535)
    throw new InvalidArgumentError('Give a number up to 65535.');
  return Number(text);
}

// Checked first, so that a typing mistake does not cost a long run its result.
function parseWritablePath(path: string): string {
  if (path === STDOUT) return path;
  try {
    accessSync(existsSync(path) ? path : `${dirname(path)}/`, constants.W_OK);
  } catch (error) {
    throw new InvalidArgumentError(`It cannot be written (${(error as NodeJS.ErrnoException).code}).`);
  }
  if (path === '' || statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    throw new InvalidArgumentError('Give the name of a file.');
  }
  return path;
}

/** Resolves once the text has left this process, or with the reason why it cannot. */
function print(text: string, stream: NodeJS.WriteStream = process.stderr): Promise<Error | null | undefined> {
  return new Promise((resolve) => stream.write(text, resolve));
}

async function writeJson(path: string, summary: Summary): Promise<boolean> {
  const text = `${JSON.stringify(summary, undefined, 2)}\n`;
  const error: unknown =
    path === STDOUT
      ? await print(text, process.stdout)
      : await writeFile(path, text).catch((reason: unknown) => reason);
  if (error)
    warnOnce(
      `cannot write ${path === STDOUT ? 'to stdout' : path}: ${(error as NodeJS.ErrnoException).code}`,
    );
  return !error;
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

function blindSpot({ calls }: Summary, hasUnwatchedChild: boolean): string | undefined {
  if (hasUnwatchedChild)
    return `A script overwrites NODE_OPTIONS, so the processes that it starts are not watched. ${HOW_TO_KEEP_NODE_OPTIONS}`;
  // What a shell script does to the variable cannot be seen from here.
  return calls > 0
    ? undefined
    : `A process is not watched if a script overwrites NODE_OPTIONS. ${HOW_TO_KEEP_NODE_OPTIONS}`;
}

function gateExitCode(findings: readonly Finding[], failOn: RunFlags['failOn']): number {
  const kinds = findings
    .filter(({ severity }) => failOn && FAILING_SEVERITIES[failOn].includes(severity))
    .map(({ kind }) => kind);
  if (kinds.length === 0) return 0;
  warnOnce(`--fail-on ${failOn} fails this run for: ${[...new Set(kinds)].join(', ')}`);
  return FINDINGS_EXIT_CODE;
}

async function run([file, ...args]: readonly string[], flags: RunFlags): Promise<void> {
  if (!file) throw new Error(`give a command to run, as in: ${PACKAGE_NAME} run -- npm start`);
  // A closed pipe or terminal must not replace the command's exit code.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  const { settings } = loadConfig();
  if (!settings.enabled)
    warnOnce('APIDEPTH_ENABLED or the config file turns recording off, so the report will be empty');

  const ledger = new Ledger(Date.now(), settings);
  const page = flags.ui ? await servePage(flags.port ?? 0, () => ledger.summarize()) : undefined;
  if (page) await print(`${PACKAGE_NAME}: live page at ${page.url}\n`);

  let hasUnwatchedChild = overwritesNodeOptions([file, ...args]);
  const ending = await watchCommand(file, args, (record) => {
    if (typeof record === 'object' && 'unwatchedChild' in record) hasUnwatchedChild = true;
    else if (typeof record === 'string' || !('watched' in record)) ledger.add(record);
  });
  const summary = ledger.summarize();
  await page?.close(summary);
  if (!ending) return;

  const terminal = describeTerminal(process.stderr, process.env);
  await print(renderReport(summary, terminal, blindSpot(summary, hasUnwatchedChild)));
  const isSaved = flags.json === undefined || (await writeJson(flags.json, summary));
  if (ending.code !== 0) endLike(ending);
  process.exit(gateExitCode(summary.findings, flags.failOn) || (isSaved ? 0 : 1));
}

export function addRunCommand(program: Command): void {
  program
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
    .option('--json <file>', "also write the report's data to a file, or with - to stdout", parseWritablePath)
    .addOption(
      new Option(
        '--fail-on <severity>',
        `exit with ${FINDINGS_EXIT_CODE} on a finding of this severity or worse`,
      ).choices(Object.keys(FAILING_SEVERITIES)),
    )
    .passThroughOptions()
    .action(run);
}
