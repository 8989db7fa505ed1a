import assert from 'node:assert/strict';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PROJECT_ROOT, runProgram } from './run-script';

/** Runs a program that must end well, and gives its stdout. */
export async function succeed(file: string, args: string[], cwd = PROJECT_ROOT, env = {}) {
  const { code, stdout, stderr } = await runProgram(file, args, { cwd, env });
  assert.equal(code, 0, `${file} ${args.join(' ')} failed:\n${stdout}\n${stderr}`);
  return stdout;
}

let tarball: Promise<string> | undefined;

async function pack() {
  // Packed from a copy, because npm runs `prepare`, which would rebuild dist under the other tests.
  const copy = mkdtempSync(join(tmpdir(), 'apidepth-packed-'));
  process.on('exit', () => rmSync(copy, { recursive: true, force: true }));
  const manifest = JSON.parse(readFileSync(join(PROJECT_ROOT, 'package.json'), 'utf8'));
  // Whole folders are copied, so that it is npm that applies the patterns of `files`.
  const roots = new Set<string>(manifest.files.map((pattern: string) => pattern.split('/')[0]));
  for (const name of [...roots, 'README.md', 'LICENSE'])
    cpSync(join(PROJECT_ROOT, name), join(copy, name), { recursive: true });
  writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  return join(copy, (await succeed('npm', ['pack', '--silent'], copy)).trim());
}

/** The path of a tarball of the present build. */
export const packed = () => (tarball ??= pack());
