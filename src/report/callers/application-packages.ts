// Reaches the application's own copy of a package, with no loader hook: a module that is loaded twice is the same.
import fs from 'node:fs';
import { createRequire, Module } from 'node:module';
import { dirname, join, resolve, sep } from 'node:path';

/** One file of a package, by its path in each module system that the package has. */
export interface PackageFile {
  readonly name: string;
  readonly commonJs?: string;
  readonly esModule?: string;
}

export type Exports = Record<string, { prototype?: object } | undefined> & { prototype?: object };

// Not the plain `require`, which a bundler would take for its own.
const load = createRequire(__filename);

interface Compiler {
  _compile(source: string, path: string, format: 'module'): void;
}

/** As `require` loads an ES module. But under tsx, `require` would compile a second copy of it to CommonJS. */
function loadEsModule(path: string): unknown {
  const loaded = new Module(path) as Module & Compiler;
  loaded._compile(fs.readFileSync(path, 'utf8'), path, 'module');
  return loaded.exports;
}

/** Undefined where the file is gone from a later version, or Node is too old to `require` an ES module. */
export function exportsOf(
  folder: string,
  file: PackageFile,
  format: 'commonJs' | 'esModule',
): Exports | undefined {
  const path = file[format] && join(folder, file[format]);
  try {
    return path ? ((format === 'commonJs' ? load(path) : loadEsModule(path)) as Exports) : undefined;
  } catch {
    return undefined;
  }
}

function dependsOn(folder: string, name: string): boolean {
  try {
    const manifest = JSON.parse(fs.readFileSync(join(folder, 'package.json'), 'utf8')) as Record<
      string,
      object
    >;
    return name in { ...manifest.dependencies, ...manifest.devDependencies };
  } catch {
    return false;
  }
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

function installedFolder(name: string): string | undefined {
  const starts = [dirname(resolve(process.argv[1] ?? 'script')), process.cwd()];
  const project = starts.flatMap(withParents).find((folder) => dependsOn(folder, name));
  try {
    return project && packageFolder(createRequire(join(project, sep)).resolve(name), name);
  } catch {
    return undefined;
  }
}

/** Node does not say which ES modules are loaded, so there it takes the application's word in package.json. */
export function copiesInUse(file: PackageFile): Exports[] {
  const { name, commonJs, esModule } = file;
  const suffix = commonJs && join(sep, 'node_modules', name, commonJs);
  const loaded = Object.keys(load.cache).filter((path) => suffix && path.endsWith(suffix));
  if (loaded.length > 0) return loaded.map((path) => load.cache[path]?.exports as Exports);
  const folder = esModule && installedFolder(name);
  const exports = folder && exportsOf(folder, file, 'esModule');
  return exports ? [exports] : [];
}
