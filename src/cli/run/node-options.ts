// `run` reaches every process through NODE_OPTIONS, which a script may overwrite.

const YARN_HOOK = /^.*--require[ =](?:"[^"]*\.pnp\.c?js"|\S*\.pnp\.c?js)/s;
const PRELOAD = /[\\/]run[\\/]+preload\b/;

export const HOW_TO_KEEP_NODE_OPTIONS = 'Keep its value: NODE_OPTIONS="$NODE_OPTIONS --your-flag".';

const escaped = (path: string): string => path.replace(/["\\]/g, '\\$&');

/** The preload comes first, to see the calls of other preloads. Only Yarn's hook, which finds it, goes before. */
export function withPreload(nodeOptions: string, preloadPath: string): string {
  const [yarn = ''] = YARN_HOOK.exec(nodeOptions) ?? [];
  const preload = `--require "${escaped(preloadPath)}"`;
  return [yarn, preload, nodeOptions.slice(yarn.length).trim()].filter(Boolean).join(' ');
}

/** Whether a command line, such as an npm script's, gives the variable a value that is not built on the old one. */
export function overwritesNodeOptions(args: readonly string[]): boolean {
  const line = args.join(' ');
  // cross-env starts its command from Node, where the preload is put back.
  if (/\bcross-env\b/.test(line)) return false;
  return /\bNODE_OPTIONS=/.test(line) && !/[$%]\{?NODE_OPTIONS/.test(line) && !PRELOAD.test(line);
}

/** Undefined where the preload could not be loaded, because Yarn's hook is gone too. */
export function restored(nodeOptions: string, preloadPath: string): string | undefined {
  const path = escaped(preloadPath);
  if (nodeOptions.includes(`"${path}"`) || nodeOptions.includes(`=${path}`)) return nodeOptions;
  // `next dev` joins all the values of `--require` into one, which names no file.
  const theirs = nodeOptions.replace(`"${path} `, '"').replace(` ${path}"`, '"');
  if (PRELOAD.test(theirs)) return nodeOptions;
  return process.versions.pnp && !YARN_HOOK.test(theirs) ? undefined : withPreload(theirs, preloadPath);
}
