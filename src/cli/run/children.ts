// Keeps the processes that a watched one starts under watch, whatever environment it gives them.
import type { ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import { basename, delimiter, resolve } from 'node:path';
import { onChannel, onMethod } from '../../base/hooks';
import { SPOOL_VARIABLE } from '../../config/run-variable';
import { overwritesNodeOptions, restored } from './node-options';

// Taken before the application loads, because its tests may put spies in their place.
const { existsSync } = fs;
const realPath = fs.realpathSync.native;

/** What the preload reads. A key or an address to export to stays behind, as the application meant it to. */
const HANDED_DOWN =
  /^APIDEPTH_(?:RUN_\w+|CONFIG|ENABLED|EXTRA_VENDORS|IGNORED_HOSTS|CAPTURE_UNKNOWN_HOSTS|READ_BODIES|WEBHOOKS)$/;
const NODE_COMMAND =
  /(?:^|[\s"'\\/;&|(])(?:node|npm|npx|pnpm|pnpx|yarn|tsx|ts-node)(?:\.exe|\.cmd)?(?:$|[\s"'^])/i;
const NODE_SCRIPT = /[\\/]node_modules[\\/]|\.[cm]?[jt]s$/;
/** Under its permission model, Node would refuse to read the preload, and fail to start. */
const SANDBOXED = /(?:^|\s)--(?:experimental-)?permission\b/;

interface SpawnOptions {
  readonly file: string;
  readonly cwd?: string;
  readonly args?: readonly string[];
  readonly envPairs?: string[];
}

const indexOf = (pairs: readonly string[], name: string): number =>
  pairs.findIndex((pair) => pair.startsWith(`${name}=`));

const valueOf = (pairs: readonly string[], name: string): string =>
  pairs[indexOf(pairs, name)]?.slice(name.length + 1) ?? '';

function runsNode({ file, cwd = '', args = [], envPairs = [] }: SpawnOptions): boolean {
  if (file === process.execPath || NODE_COMMAND.test(args.join(' '))) return true;
  // A package's command is a link to its script.
  const folders = basename(file) === file ? valueOf(envPairs, 'PATH').split(delimiter) : [''];
  const path = folders.map((folder) => resolve(cwd, folder, file)).find((each) => existsSync(each));
  return path !== undefined && NODE_SCRIPT.test(realPath(path));
}

/** False if the child is not watched. */
function keepPreload(options: SpawnOptions, preloadPath: string, handedDown: readonly string[]): boolean {
  const { args = [], envPairs = [] } = options;
  const nodeOptions = valueOf(envPairs, 'NODE_OPTIONS');
  const at = indexOf(envPairs, 'NODE_OPTIONS');
  const isClean = indexOf(envPairs, SPOOL_VARIABLE) === -1;
  // Any other program gets just the environment that it was given.
  if ((isClean || at === -1) && (SANDBOXED.test([...args, nodeOptions].join(' ')) || !runsNode(options)))
    return !overwritesNodeOptions(args);

  const value = restored(nodeOptions, preloadPath);
  if (value === undefined) return false;
  envPairs[at === -1 ? envPairs.length : at] = `NODE_OPTIONS=${value}`;
  const isMissing = (pair: string): boolean => indexOf(envPairs, pair.slice(0, pair.indexOf('='))) === -1;
  if (isClean) envPairs.push(...handedDown.filter(isMissing));
  return !overwritesNodeOptions(args);
}

/** Puts the preload back where this process takes it from a child, and tells of a shell that will. */
export function watchChildren(preloadPath: string, onUnwatchedChild: () => void): void {
  const names = Object.keys(process.env).filter((name) => HANDED_DOWN.test(name));
  const handedDown = names.map((name) => `${name}=${process.env[name]}`);
  // The channel announces a child before it has its arguments.
  onChannel('child_process', ({ process: child }: { process: ChildProcess }) => {
    const stop = onMethod(child, 'spawn', 'before', (options: SpawnOptions) => {
      stop();
      if (!keepPreload(options, preloadPath, handedDown)) onUnwatchedChild();
    });
  });
}
