import type { Reader } from './layouts';
import type { PackageText } from './package-text';
import { toRoute } from './read-paths';

interface Operation {
  readonly name: string;
  readonly method?: string;
  /** With its constant query. */
  readonly path?: string;
  /** The name of its input's schema. */
  readonly input?: string;
}

const OPERATION =
  /^export var (\w+)\$ = \[9, .*\n(?:.*?\["([A-Z]+)", "([^"]+)", \d+\])?(?:.*?\(\) => (\w+)\$,)?/gm;

export function schemasOf(files: PackageText): string {
  return files(/^dist-es\/schemas\/schemas_0\.js$/)[0]!.text;
}

export function operationsOf(files: PackageText): Operation[] {
  const operations = [...schemasOf(files).matchAll(OPERATION)].map(([, name, method, path, input]) => ({
    name: name!,
    method,
    path,
    input,
  }));
  const commands = files(/^dist-es\/commands\/\w+Command\.js$/).length;
  if (operations.length !== commands) {
    throw new Error(`found ${operations.length} operations for ${commands} commands`);
  }
  return operations;
}

export const readActions: Reader = (files) => ({
  routes: [],
  operations: operationsOf(files).map(({ name }) => name),
});

/** An ARN holds slashes, which clients other than the SDK do not escape. */
export const readRoutes: Reader = (files) =>
  operationsOf(files).map(({ name, path }) => {
    if (path === undefined) throw new Error(`${name} has no path`);
    return toRoute(path, /\+$|^modelId$|^resource(?:Arn)?$/i);
  });
