/**
 * Generated routes are a tree in text, which can be read one level at a time:
 *
 *     /v1/
 *      /me -> /v1/users/{}
 *      /users
 *       /{}
 *
 * A line is one segment, indented by its depth. A slash at its end says that no route ends there, and an arrow
 * that the routes under the path after it are also found here.
 */
export const LINK = ' -> ';

/** The routes that begin alike, as far as they have been read. */
export interface Branch {
  /** The start that they share. */
  readonly route: string;
  /** The segments of `route` that are still to be read. */
  readonly unread: string;
  /** Whether `route` is itself a route. */
  readonly ends: boolean;
  /** The branches that follow `route`. */
  readonly next?: () => Branch[];
}

export function branchOfRoute(route: string): Branch {
  return { route, unread: route, ends: true };
}

/** The routes of a text that lie under `path`, with `base` in place of that path. */
export function branchOfText(text: string, base = '', path = ''): Branch {
  const next = (): Branch[] => {
    let lines = text;
    let lineStart = '\n';
    for (const segment of path.split('/').slice(1)) {
      const blocks = lines.split(`${lineStart}/`);
      lines =
        blocks.find((block) => block.startsWith(`${segment}\n`) || block.startsWith(`${segment}/\n`)) ?? '';
      lineStart += ' ';
    }
    return readLevel(text, lines, lineStart, base);
  };
  return { route: base, unread: base, ends: false, next };
}

function readLevel(text: string, lines: string, lineStart: string, parent: string): Branch[] {
  return lines
    .split(`${lineStart}/`)
    .slice(1)
    .map((block) => {
      const lineEnd = block.indexOf('\n');
      const line = lineEnd === -1 ? block : block.slice(0, lineEnd);
      const link = line.indexOf(LINK);
      const ends = !line.endsWith('/');
      const unread = link !== -1 ? line.slice(0, link) : ends ? line : line.slice(0, -1);
      const route = `${parent}/${unread}`;
      const next =
        link === -1
          ? () => readLevel(text, block, `${lineStart} `, route)
          : branchOfText(text, route, line.slice(link + LINK.length)).next;
      return { route, unread, ends, next };
    });
}
