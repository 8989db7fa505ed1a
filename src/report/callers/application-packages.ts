// Reaches the copies of a package that the application has loaded. It loads none, and needs no loader hook.
import fs from 'node:fs';
import { createRequire, Module } from 'node:module';
import { dirname, join, resolve, sep } from 'node:path';

// Taken now, because the application's tests may put spies in their place.
const { existsSync } = fs;
const realPath = fs.realpathSync.native;

/** One file of a package, by its path in each module system that the package has. */
export interface PackageFile {
  readonly name: string;
  readonly commonJs?: string;
  readonly esModule?: string;
}

export type Exports = Record<string, { prototype?: object } | undefined> & { prototype?: object };

// Not the plain `require`, which a bundler would take for its own.
const { cache } = createRequire(process.execPath);

interface Compiler {
  _compile(source: string, path: string, format: 'module'): void;
}

/**
 * Node lists no ES modules. But the step by which `require` loads one gives the module if Node has it already, and
 * compiles the source only if not. A source that is no JavaScript then fails, and leaves nothing behind.
 */
function loadedEsModule(path: string): Exports | undefined {
  try {
    const holder = new Module(path) as Module & Compiler;
    holder._compile(')', path, 'module');
    return holder.exports as Exports;
  } catch {
    return undefined;
  }
}

/** The loaded forms of a file, in the copy of its package that lies in `folder`. */
export function loadedIn(folder: string, { commonJs, esModule }: PackageFile): Exports[] {
  const required = commonJs && (cache[join(folder, commonJs)]?.exports as Exports | undefined);
  const imported = esModule && loadedEsModule(join(folder, esModule));
  return [required || [], imported || []].flat();
}

function withParents(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...withParents(dirname(folder))];
}

/** The folder of the package `name`, if `path` is inside it. */
export function packageFolder(path: string, name: string): string | undefined {
  const marker = join(sep, 'node_modules', name, sep);
  const at = path.lastIndexOf(marker);
  return at === -1 ? undefined : path.slice(0, at + marker.length);
}

function installedFolder(name: string, from: string): string | undefined {
  try {
    // Yarn's PnP has no folder to look into.
    if (process.versions.pnp) return packageFolder(createRequire(join(from, sep)).resolve(name), name);
    const folders = withParents(from).map((parent) => join(parent, 'node_modules', name));
    const folder = folders.find((each) => existsSync(each));
    return folder && realPath(folder);
  } catch {
    return undefined;
  }
}

/** Every loaded copy in CommonJS, and those in ES modules that the main script or the working directory leads to. */
export function copiesInUse(file: PackageFile): Exports[] {
  const { name, commonJs, esModule } = file;
  const suffix = commonJs && join(sep, 'node_modules', name, commonJs);
  const required = Object.keys(cache).filter((path) => suffix && path.endsWith(suffix));
  const starts = esModule ? [dirname(resolve(process.argv[1] ?? 'script')), process.cwd()] : [];
  const folders = new Set(starts.flatMap((from) => installedFolder(name, from) ?? []));
  return [
    ...required.map((path) => cache[path]?.exports as Exports),
    ...[...folders].flatMap((folder) => loadedIn(folder, { name, esModule })),
  ];
}
