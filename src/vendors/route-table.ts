/** A segment that is part text and part parameter, such as `{}.json`. */
interface MixedSegment {
  /** The text before, between and after the parameters. */
  readonly pieces: readonly string[];
  readonly node: RouteNode;
}

class RouteNode {
  /** Set where a route ends. */
  template: string | undefined;
  literals: Map<string, RouteNode> | undefined;
  mixed: MixedSegment[] | undefined;
  parameter: RouteNode | undefined;
  spanning: RouteNode | undefined;

  /** @param label How the segment that leads here reads in a template. */
  constructor(readonly label: string) {}
}

const PARAMETER = /\{([\w-]*)\+?\}/g;
const WHOLE_PARAMETER = /^\{[\w-]*\+?\}$/;
const SLASH = 47;

/** `/files/{}/{path+}` reads `/files/:id/:path`. */
function templateOf(route: string): string {
  return route.replace(PARAMETER, (_, name: string) => `:${name || 'id'}`);
}

/**
 * A tree of routes, one level a segment. In a route, `{name}` is a parameter, `{}` is short for `{id}`, and
 * `{name+}` takes one segment or more. At each level a literal is tried first, then a mixed segment, a parameter
 * and a spanning parameter. A route spans at most once, so a lookup is linear in the length of the path.
 */
export class RouteTable {
  readonly #root = new RouteNode('');
  readonly #words = new Set<string>();

  constructor(routes: Iterable<string>) {
    for (const route of routes) {
      let node = this.#root;
      for (const segment of route.split('/')) if (segment !== '') node = this.#child(node, segment);
      node.template ??= templateOf(route);
    }
  }

  /** The path has no query. Empty segments are skipped. */
  match(path: string): string | undefined {
    return matchFrom(this.#root, path, 0);
  }

  /** The labels of the leading segments that follow some route, as far as they do. A span takes the rest. */
  labelsOfKnownStart(segments: readonly string[]): string[] {
    const labels: string[] = [];
    let node: RouteNode | undefined = this.#root;
    for (const segment of segments) {
      const spanning: RouteNode | undefined = node.spanning;
      node =
        node.literals?.get(segment) ??
        node.mixed?.find(({ pieces }) => matchesPieces(pieces, segment))?.node ??
        node.parameter;
      if (node === undefined)
        return spanning ? [...labels, ...segments.slice(labels.length).fill(':id')] : labels;
      labels.push(node.label);
    }
    return labels;
  }

  /** Whether some route has this literal segment. */
  hasWord(segment: string): boolean {
    return this.#words.has(segment);
  }

  #child(parent: RouteNode, segment: string): RouteNode {
    if (!segment.includes('{')) {
      let node = parent.literals?.get(segment);
      if (node === undefined) {
        node = new RouteNode(segment);
        (parent.literals ??= new Map()).set(segment, node);
        this.#words.add(segment);
      }
      return node;
    }
    if (!WHOLE_PARAMETER.test(segment)) return mixedChild(parent, segment);
    return (parent[segment.endsWith('+}') ? 'spanning' : 'parameter'] ??= new RouteNode(templateOf(segment)));
  }
}

function mixedChild(parent: RouteNode, segment: string): RouteNode {
  const pieces = segment.split(/\{[\w-]*\}/);
  const siblings = (parent.mixed ??= []);
  const known = siblings.find((sibling) => sibling.pieces.join('/') === pieces.join('/'));
  if (known !== undefined) return known.node;
  const node = new RouteNode(templateOf(segment));
  siblings.push({ pieces, node });
  siblings.sort((a, b) => b.pieces.join('').length - a.pieces.join('').length);
  return node;
}

function matchFrom(node: RouteNode, path: string, offset: number): string | undefined {
  let start = offset;
  while (start < path.length && path.charCodeAt(start) === SLASH) start++;
  if (start >= path.length) return node.template;
  const end = segmentEnd(path, start);

  if (node.literals !== undefined) {
    const literal = node.literals.get(path.slice(start, end));
    const template = literal && matchFrom(literal, path, end);
    if (template !== undefined) return template;
  }
  if (node.mixed !== undefined) {
    const segment = path.slice(start, end);
    for (const mixed of node.mixed) {
      const template = matchesPieces(mixed.pieces, segment) ? matchFrom(mixed.node, path, end) : undefined;
      if (template !== undefined) return template;
    }
  }
  const template = node.parameter && matchFrom(node.parameter, path, end);
  if (template !== undefined || node.spanning === undefined) return template;

  for (let spanEnd = end; spanEnd < path.length; spanEnd = segmentEnd(path, spanEnd + 1)) {
    const afterSpan = matchFrom(node.spanning, path, spanEnd);
    if (afterSpan !== undefined) return afterSpan;
  }
  return node.spanning.template;
}

function segmentEnd(path: string, start: number): number {
  const slash = path.indexOf('/', start);
  return slash === -1 ? path.length : slash;
}

/** Each parameter takes at least one character. */
function matchesPieces(pieces: readonly string[], segment: string): boolean {
  if (!segment.startsWith(pieces[0]!)) return false;
  let position = pieces[0]!.length;
  for (let index = 1; index < pieces.length - 1; index++) {
    const found = segment.indexOf(pieces[index]!, position + 1);
    if (found === -1) return false;
    position = found + pieces[index]!.length;
  }
  const last = pieces[pieces.length - 1]!;
  return segment.length - last.length > position && segment.endsWith(last);
}
