const MAX_OPTIONAL_PARTS = 4;
const ALREADY_IN_SYNTAX = /^(?:\/(?:[\w.~-]+|\{[\w-]+\}))+$/;
/** `/:id?`, `.:format?`, `/{id?}` and Express 5's `{/:id}`. */
const OPTIONAL_PART = /([/.]:\w+)\?(?=[/.]|$)|(\/\{[\w-]+)\?\}|\{([/.][^{}]+)\}/;

/** A vendor that has any route keeps only the words of its routes. So this one, which has none, masks them all. */
export const orMaskAll = (routes: readonly string[]): readonly string[] =>
  routes.length > 0 ? routes : ['/'];

/** A route as a router or a spec writes it, in the catalog's syntax. Undefined if it is none. */
export function parseRoute(typed: string): string[] | undefined {
  // A vendor from a spec has thousands of these, which every start reads.
  if (ALREADY_IN_SYNTAX.test(typed)) return [typed];
  const path = typed
    .trim()
    .replace(/^[a-z]+\s+/i, '')
    .replace(/^https?:\/\/[^/]+(?=\/)/i, '')
    // The first slash is easily left out. With a dot, the first segment may be a host.
    .replace(/^(?=[\w-]+\/)/, '/')
    // Express lets a parameter carry a pattern, which adds nothing to a template.
    .replace(/(?<=\/:\w+)\([^()/]*\)/g, '');
  if (!path.startsWith('/') && !path.startsWith('{/')) return undefined;
  const routes = withAndWithoutOptionalParts(path, MAX_OPTIONAL_PARTS).map((form) => braced(form || '/'));
  if (!routes.every(isWellFormed)) return undefined;
  // A colon inside a word is a verb in `/jobs:cancel` and a parameter in `/bot:token`. Both readings give the
  // same template, so both are added.
  return [
    ...new Set(routes.flatMap((route) => [route, route.replace(/(?<=\/[\w-]+):([a-z_]\w*)/gi, '{$1}')])),
  ];
}

/** The forms with a part come first, so that `/:a?/:b?` gives one segment to `a`, as a router does. */
function withAndWithoutOptionalParts(path: string, allowed: number): string[] {
  const match = allowed > 0 && OPTIONAL_PART.exec(path);
  if (!match) return [path];
  const [whole, colon, brace, group] = match;
  return [colon ?? group ?? `${brace}}`, ''].flatMap((part) =>
    withAndWithoutOptionalParts(
      path.slice(0, match.index) + part + path.slice(match.index + whole.length),
      allowed - 1,
    ),
  );
}

function braced(path: string): string {
  return (
    path
      .replace(/(?<=\/):([a-z_]\w*)([*+]?)/gi, (_, name: string, spans) => `{${name}${spans ? '+' : ''}}`)
      .replace(/(?<=[.-]):([a-z_]\w*)/gi, '{$1}')
      .replace(/\{([\w-]+)\*\}/g, '{$1+}')
      .replace(/(?<=\/)\*{1,2}(\w*)$/, (_, name: string) => `{${name || 'path'}+}`)
      // Clients send these escaped.
      .replace(/[^\p{ASCII}\p{Cs}\s]+/gu, encodeURIComponent)
  );
}

function isWellFormed(route: string): boolean {
  const segments = route.split('/');
  const others = segments.filter((segment) => !/^\{[\w-]+\+\}$/.test(segment));
  return (
    segments.length - others.length <= 1 &&
    others.every((segment) => !/[{}*?#\s\p{Cc}]/u.test(segment.replace(/\{[\w-]+\}/g, '')))
  );
}
