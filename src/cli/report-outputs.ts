// What `run` and `report` do with a summary: compare it, print it, save it and judge it.
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { warnOnce } from '../base/warn';
import { atAuthority } from '../capture/destination';
import type { Settings } from '../config/options';
import { withBaseline } from '../report/baseline/compare';
import type { Summary } from '../report/summary/summary';
import { renderMarkdown } from '../report/text/markdown';
import { describeTerminal, renderReport } from '../report/text/report';
import { VendorCatalog } from '../vendors/catalog';
import { renderPageFile } from './page-file';
import { readSavedReport } from './saved-report';

const STDOUT = '-';
const GATE_EXIT_CODE = 3;
/** The severities that each value of `--fail-on` fails on. */
const FAILING_SEVERITIES = { problem: ['problem'], warning: ['problem', 'warning'] };

const FORMATS = {
  json: (summary: Summary): string => `${JSON.stringify(summary, undefined, 2)}\n`,
  html: renderPageFile,
  markdown: renderMarkdown,
};
type Format = keyof typeof FORMATS;

export type ReportFlags = { readonly [Flag in Format | 'baseline']?: string } & {
  readonly failOn?: keyof typeof FAILING_SEVERITIES;
};

function parsePath(path: string): string {
  // Without its value, a flag takes the next one, or the `--` before the command.
  if (path === '' || /^-./.test(path)) throw new InvalidArgumentError('Give the name of a file.');
  return path;
}

// Checked first, so that a typing mistake does not cost a long run its result.
export function parseWritablePath(path: string): string {
  if (parsePath(path) === STDOUT) return path;
  try {
    accessSync(existsSync(path) ? path : `${dirname(path)}/`, constants.W_OK);
  } catch (error) {
    throw new InvalidArgumentError(`It cannot be written (${(error as NodeJS.ErrnoException).code}).`);
  }
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    throw new InvalidArgumentError('Give the name of a file.');
  }
  return path;
}

export function addReportFlags(command: Command): Command {
  return command
    .option('--html <file>', 'also write the page as one file that opens from disk', parseWritablePath)
    .option('--markdown <file>', 'also write a short report for a pull request', parseWritablePath)
    .option('--baseline <file>', 'compare with the JSON of an earlier run', parsePath)
    .addOption(
      new Option(
        '--fail-on <severity>',
        `exit with ${GATE_EXIT_CODE} on a finding of this severity or worse, unless the baseline has it too`,
      ).choices(Object.keys(FAILING_SEVERITIES)),
    );
}

/** Resolves once the text has left this process, or with the reason why it cannot. */
export function print(text: string, stream: NodeJS.WriteStream): Promise<Error | null | undefined> {
  return new Promise((done) => stream.write(text, done));
}

async function save(path: string, text: string): Promise<boolean> {
  // The command under `run` may have added to the step's summary too.
  const flag = path === process.env.GITHUB_STEP_SUMMARY ? 'a' : 'w';
  const error: unknown =
    path === STDOUT
      ? await print(text, process.stdout)
      : await writeFile(path, text, { flag }).catch((reason: unknown) => reason);
  if (error)
    warnOnce(
      `cannot write ${path === STDOUT ? 'to stdout' : path}: ${(error as NodeJS.ErrnoException).code}`,
    );
  return !error;
}

export class ReportOutputs {
  readonly #flags: ReportFlags;
  readonly #files: readonly (readonly [Format, string])[];
  readonly #baseline: Summary | undefined;
  readonly #catalog: VendorCatalog;

  /** Throws for a baseline that cannot be read, and for a file that would overwrite another or the `input`. */
  constructor(flags: ReportFlags, { extraVendors }: Settings, input?: string) {
    this.#flags = flags;
    this.#files = (Object.keys(FORMATS) as Format[]).flatMap((format) =>
      flags[format] ? [[format, flags[format]] as const] : [],
    );
    // The JSON may replace the baseline, as the next run's.
    const taken = [input, flags.json === flags.baseline ? undefined : flags.baseline].flatMap((path) =>
      path ? resolve(path) : [],
    );
    for (const [format, path] of this.#files) {
      if (taken.includes(resolve(path)))
        throw new Error(`--${format} needs a file of its own: ${path} is given twice`);
      taken.push(resolve(path));
    }
    this.#baseline = flags.baseline === undefined ? undefined : readSavedReport(flags.baseline);
    this.#catalog = new VendorCatalog({ extraVendors });
    // A closed pipe or terminal must not replace the exit code.
    for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  }

  compare(summary: Summary): Summary {
    if (!this.#baseline) return summary;
    return withBaseline(summary, this.#baseline, (name) => {
      const { host, port } = atAuthority('https', name, '/');
      return this.#catalog.identify(host, port, '/')?.vendor.name;
    });
  }

  /** Prints and saves the report. `blindSpot` says what could not be seen. Resolves with whether all was saved. */
  async write(summary: Summary, stream: NodeJS.WriteStream, blindSpot?: string): Promise<boolean> {
    const terminal = this.#files.some(([, path]) => path === STDOUT) ? process.stderr : stream;
    await print(renderReport(summary, describeTerminal(terminal, process.env), blindSpot), terminal);
    const saved = await Promise.all(
      this.#files.map(([format, path]) => save(path, FORMATS[format](summary, blindSpot))),
    );
    return saved.every(Boolean);
  }

  /** The exit code that `--fail-on` asks for. */
  judge({ calls, findings }: Summary, blindSpot?: string): number {
    const { failOn } = this.#flags;
    if (!failOn) return 0;
    const kinds = findings
      .filter(({ severity, known }) => !known && FAILING_SEVERITIES[failOn].includes(severity))
      .map(({ kind }) => kind);
    if (kinds.length > 0)
      warnOnce(`--fail-on ${failOn} fails this run for: ${[...new Set(kinds)].join(', ')}`);
    else if (calls === 0 && blindSpot)
      warnOnce(`--fail-on ${failOn} fails this run, because it could see no call. ${blindSpot}`);
    else return 0;
    return GATE_EXIT_CODE;
  }
}
