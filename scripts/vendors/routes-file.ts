import { LINK } from '../../src/vendors/route-text';

export interface Found {
  readonly name: string;
  readonly packages: readonly string[];
  readonly routes: readonly string[];
  readonly operations: readonly string[];
}

const NOTICE = '// Written by `npm run vendors:update`; do not edit.';

class Level {
  ends = false;
  readonly next = new Map<string, Level>();
}

/** The format is described in src/vendors/route-text.ts. */
export function renderRouteText(routes: readonly string[]): string {
  const root = new Level();
  for (const route of routes) {
    const [path, target] = route.split(LINK) as [string, string?];
    const segments = path.split('/').slice(1);
    if (target !== undefined) segments.push(segments.pop() + LINK + target);
    let level = root;
    for (const segment of segments) {
      if (!level.next.has(segment)) level.next.set(segment, new Level());
      level = level.next.get(segment)!;
    }
    level.ends = true;
  }
  const render = ({ next }: Level, lineStart: string): string =>
    [...next]
      .map(([text, level]) => `${lineStart}/${text}${level.ends ? '' : '/'}${render(level, `${lineStart} `)}`)
      .join('');
  return render(root, '\n');
}

export function renderRoutesFile({ packages, routes, operations }: Found): string {
  const lists = {
    routes: renderRouteText(routes),
    operations: operations.map((line) => `\n${line}`).join(''),
  };
  const fields = Object.entries(lists)
    .filter(([, text]) => text !== '')
    .map(([name, text]) => `${name}: \`${text.replaceAll('${', '\\${')}\n\``);
  return `${NOTICE}\n// Source: ${packages.join(', ') || 'a written list'}\nexport default { ${fields.join(', ')} };\n`;
}

/** A count that falls usually means that the SDK's layout changed and its reader now misses calls. */
export function checkCount(found: Found, committedFile: string): void {
  const before = countEntries(committedFile);
  const now = countEntries(renderRoutesFile(found));
  if (now === 0) throw new Error(`${found.name}: no routes were found`);
  if (now < before) {
    throw new Error(
      `${found.name}: the count of routes and operations fell from ${before} to ${now}. If the vendor removed them, delete its .routes.ts file and run this again`,
    );
  }
}

function countEntries(file: string): number {
  return file.split('\n').filter((line) => !/^(?:$|\/\/|export |`)|\S\/$/.test(line)).length;
}
