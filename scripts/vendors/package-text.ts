import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join, sep } from 'node:path';

export interface SourceFile {
  /** Relative to the package, with forward slashes. */
  readonly path: string;
  readonly text: string;
}

/** Gives the files of a package whose paths match. */
export type PackageText = (paths: RegExp) => SourceFile[];

/** Unpacks `name@version` under `cache`, unless it is there. Nothing of the package is installed or run. */
export function fetchPackage(spec: string, cache: string): PackageText {
  const folder = join(cache, spec.replace('/', '+'));
  if (!existsSync(folder)) {
    mkdirSync(cache, { recursive: true });
    const download = mkdtempSync(join(cache, 'download-'));
    try {
      execFileSync('npm', ['pack', spec, '--ignore-scripts', '--loglevel=error'], { cwd: download });
      execFileSync('tar', ['xzf', readdirSync(download)[0]!, '--exclude=*.map'], { cwd: download });
      renameSync(join(download, 'package'), folder);
    } finally {
      rmSync(download, { recursive: true });
    }
  }

  const all = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((path) =>
    path.replaceAll(sep, '/'),
  );
  return (paths) => {
    const matching = all.filter((path) => paths.test(path));
    if (matching.length === 0) throw new Error(`${spec} has no file that matches ${paths}`);
    return matching.map((path) => ({ path, text: readFileSync(join(folder, path), 'utf8') }));
  };
}
