import type { PackageText, SourceFile } from './package-text';
import { readPaths, toRoute } from './read-paths';

/** What a package says of an API. A route may also be a link: `/me -> /users/{}`. */
export type Reader = (files: PackageText) => string[] | { routes: string[]; operations: string[] };

/** Where an SDK keeps its paths. */
export interface Layout {
  /** The tool that wrote the SDK, which gives `call` and may give `files`. */
  readonly generator?: keyof typeof GENERATORS;
  readonly files?: RegExp;
  /** Ends where the path's string literal starts. */
  readonly call?: RegExp;
  /** What may stand in place of a literal, such as a URL that the API itself returned. */
  readonly known?: RegExp;
  readonly base?: string;
  readonly spanning?: RegExp;
  /** Turns the other ways in which a file spells a path into string literals. */
  readonly rewrite?: (code: string) => string;
  /** Gives the paths that one literal stands for. */
  readonly expand?: (path: string) => string | string[];
}

export function reader(layout: Layout): (text: PackageText) => string[] {
  const {
    files,
    call,
    known,
    base = '',
    spanning,
    rewrite,
    expand = (path) => path,
  }: Layout = { ...(layout.generator && GENERATORS[layout.generator]), ...layout };
  if (!files || !call)
    throw new Error('the layout needs `files` and `call`, or a known `generator` that gives them');
  const rewritten = (file: SourceFile): SourceFile =>
    rewrite ? { ...file, text: rewrite(file.text) } : file;
  return (text) =>
    readPaths(text(files).map(rewritten), call, known)
      .flatMap(expand)
      .map((path) => toRoute(`${base}/${path}`, spanning));
}

// The layouts that SDK generators leave.
const GENERATORS = {
  stainless: {
    files: /^resources\/.*\.mjs$/,
    call: /_client\s*\.(?:get|post|put|patch|delete|getAPIList)\((?:path ?)?/g,
    known: /^batch\.results_url/,
  },
  speakeasy: { files: /^esm\/funcs\/.*\.js$/, call: /pathToFunc\(/g },
  fern: {
    call: /core\.url\.join\([^\n]*?(?:Environment\.\w+|\)\)|\)\.\w+), (?=["`])|core\.url\.join\(/g,
  },
  'openapi-generator': { call: /const localVarPath =/g },
};

/** Drops a query that is glued to the last segment, as in `/users${query}`. */
export function withoutGluedQuery(path: string): string {
  return path.replace(/(?<=[^/])\$\{[^}]*\}$/, '');
}

/** The `call` of a layout whose `rewrite` uses `markedPath`. */
export const MARKED_PATH = /PATH=/g;

/** For an SDK that lists segments: the code `"users", id, "tags", { page }` gives `PATH="users/{}/tags"`. */
export function markedPath(code: string): string {
  const segments = code
    .replace(/\{[^]*/, '')
    .split(',')
    .map((part) => part.trim())
    .filter((part) => part !== '')
    .map((part) => /^"([^"]*)/.exec(part)?.[1] ?? '{}');
  return `PATH="${segments.join('/')}"`;
}
