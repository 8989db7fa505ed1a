import type { SourceFile } from './package-text';

const STRING_LITERAL = /\s*(?:'([^'\n]*)'|"([^"\n]*)"|`((?:[^`$]|\$(?!\{)|\$\{[^{}]*\})*)`)(?!\s*\+)/y;
const ROUTE = /^(?:\/(?:[\w.:@$~=,()*-]|\{\w*\+?\})+)+$/;

/**
 * The string literal that follows each match of `call`. A call followed by anything else is an error, unless
 * `known` matches what follows: a path that is skipped in silence would be missing from the routes.
 */
export function readPaths(files: readonly SourceFile[], call: RegExp, known?: RegExp): string[] {
  return files.flatMap(({ path, text }) =>
    [...text.matchAll(call)].flatMap((match) => {
      const end = match.index + match[0].length;
      STRING_LITERAL.lastIndex = end;
      const literal = STRING_LITERAL.exec(text);
      if (literal) return literal[1] ?? literal[2] ?? literal[3]!;
      const following = text.slice(end, end + 100).trimStart();
      if (known?.test(following)) return [];
      const line = text.slice(0, end).split('\n').length;
      throw new Error(`cannot read the path at ${path}:${line}: ${following.split('\n')[0]}`);
    }),
  );
}

/** Writes a path from an SDK in the catalog's syntax. The parameters whose names match `spanning` may hold slashes. */
export function toRoute(path: string, spanning?: RegExp): string {
  const route = `/${path}`
    .replace(/\{\?[^}]*\}/, '')
    .replace(/\$?\{([^}]*)\}|<(\w+)>/g, (_, braced?: string, angled?: string) =>
      spanning?.test(braced ?? angled!) ? '{+}' : '{}',
    )
    .replace(/[?#].*/, '')
    .replace(/\/+/g, '/')
    .replace(/(?<=.)\/$/, '');
  if (route !== '/' && (!ROUTE.test(route) || route.includes('{}{}') || route.split('{+}').length > 2)) {
    throw new Error(`cannot make a route of ${path}`);
  }
  return route;
}
