import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { RECIPES, type ProgramName, type Recipe } from './programs';

const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'apidepth-otel', 'stack');

export function findOnPath(name: string): string | undefined {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find((file) => existsSync(file));
}

/** The path of a program: from PATH, else from the cache, where it is built on first use. */
export function locate(name: ProgramName): string {
  const installed = findOnPath(name);
  if (installed) return installed;
  const recipe: Recipe = RECIPES[name];
  const source = recipe.main.endsWith('.go') ? readFileSync(join(__dirname, recipe.main), 'utf8') : undefined;
  const digest = createHash('sha256')
    .update(JSON.stringify([recipe, source]))
    .digest('hex');
  const cached = join(CACHE, `${name}-${recipe.version}-${digest.slice(0, 8)}`, name);
  if (!existsSync(cached)) build(name, recipe, source, cached);
  return cached;
}

function build(name: string, recipe: Recipe, source: string | undefined, target: string): void {
  if (!findOnPath('go')) throw new Error(`${name} is not on PATH, and neither is go, which would build it`);
  console.error(`Building ${name} ${recipe.version} into ${dirname(target)}. This takes minutes, once.`);
  const started = Date.now();
  const module = mkdtempSync(join(tmpdir(), 'apidepth-stack-build-'));
  const go = (...args: string[]): void => {
    const env = { ...process.env, CGO_ENABLED: '0', GOWORK: 'off' };
    const { status } = spawnSync('go', args, { cwd: module, env, stdio: ['ignore', 2, 2] });
    if (status !== 0) throw new Error(`Could not build ${name}: "go ${args.join(' ')}" failed`);
  };
  try {
    if (source) writeFileSync(join(module, recipe.main), source);
    go('mod', 'init', 'stack');
    go('get', ...recipe.get);
    mkdirSync(dirname(target), { recursive: true });
    // Renamed when whole, so that an interrupted build is never taken for a program.
    const partial = `${target}.${process.pid}`;
    go(
      'build',
      '-v',
      '-mod=mod',
      `-tags=${recipe.tags ?? ''}`,
      // Inlining and debug data only lengthen the build of a program that a test runs for seconds.
      '-gcflags=all=-l -dwarf=false',
      `-ldflags=-s -w -X ${recipe.versionVariable}=${recipe.version}`,
      `-o=${partial}`,
      recipe.main,
    );
    renameSync(partial, target);
  } finally {
    rmSync(module, { recursive: true, force: true });
  }
  console.error(`Built ${name} in ${Math.round((Date.now() - started) / 1000)} s.`);
}
