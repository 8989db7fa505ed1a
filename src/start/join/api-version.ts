// A copy of the API registers only if the shared object has exactly its version, which it neither exports nor
// passes. So when it asks, the version is looked up from the file that it runs in.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Bundlers keep a package's modules together, so the constant is close to the code that compares it. */
const NEAR_CHARACTERS = 8000;

function callerOf(callee: () => unknown): NodeJS.CallSite | undefined {
  // oxlint-disable-next-line typescript/unbound-method
  const { prepareStackTrace, stackTraceLimit } = Error;
  try {
    Object.assign(Error, { prepareStackTrace: (_: Error, sites: unknown) => sites, stackTraceLimit: 1 });
    const holder: { stack?: NodeJS.CallSite[] } = {};
    Error.captureStackTrace(holder, callee);
    return holder.stack?.[0];
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

function installedVersion(file: string): string | undefined {
  // The API's own `global-utils` lies at most four folders below its manifest.
  for (let folder = dirname(file), depth = 0; depth < 4; folder = dirname(folder), depth++) {
    const manifest = join(folder, 'package.json');
    if (!existsSync(manifest)) continue;
    const { name, version } = JSON.parse(readFileSync(manifest, 'utf8'));
    if (name === '@opentelemetry/api') return version;
  }
  return undefined;
}

function bundledVersion(file: string, position: number): string | undefined {
  const start = Math.max(0, position - NEAR_CHARACTERS);
  const near = readFileSync(file, 'utf8').slice(start, position + NEAR_CHARACTERS);
  const distance = ({ index }: RegExpExecArray): number => Math.abs(start + index - position);
  const literals = [...near.matchAll(/["'`](1\.\d+\.\d+)["'`]/g)];
  return literals.toSorted((one, other) => distance(one) - distance(other))[0]?.[1];
}

/** The version of the copy of the API that has called `callee`, if it can be found. */
export function callersApiVersion(callee: () => unknown): string | undefined {
  try {
    const caller = callerOf(callee);
    const name = caller?.getFileName();
    if (!caller || !name) return undefined;
    const file = name.startsWith('file:') ? fileURLToPath(name) : name;
    return installedVersion(file) ?? bundledVersion(file, caller.getPosition());
  } catch {
    return undefined;
  }
}
