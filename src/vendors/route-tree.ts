import { branchOfRoute, type Branch } from './route-text';

/** A segment that is part text and part parameter, such as `{}.json`. */
interface MixedSegment {
  /** The text before, between and after the parameters. */
  readonly pieces: readonly string[];
  /** The parameter may hold slashes, as in `{path+}:runQuery`. */
  readonly spans: boolean;
  readonly node: RouteNode;
}

const PARAMETER = /\{([\w-]*)\+?\}/g;
const WHOLE_PARAMETER = /^\{[\w-]*\+?\}$/;
const BETWEEN_WORDS = /(?:\/?\n *| -> )?\/|\n/;
const SLASH = 47;

/** Its fields are filled in by `open`, when a path first leads here, so a large tree costs only what is used. */
class RouteNode {
  /** Set where a route ends. */
  template: string | undefined;
  literals: Map<string, RouteNode> | undefined;
  mixed: MixedSegment[] | undefined;
  parameter: RouteNode | undefined;
  spanning: RouteNode | undefined;

  /** @param segment The segment of a route that leads here. */
  constructor(
    private readonly segment: string,
    private readonly ignoreCase: boolean,
    private branches: Branch[] | undefined = [],
  ) {}

  get label(): string {
    return templateOf(this.segment);
  }

  open(): void {
    if (this.branches === undefined) return;
    for (const branch of this.branches) this.#add(branch);
    this.branches = undefined;
    this.mixed?.sort((a, b) => b.pieces.join('').length - a.pieces.join('').length);
  }

  literal(segment: string): RouteNode | undefined {
    return this.literals?.get(this.ignoreCase ? segment.toLowerCase() : segment);
  }

  #add({ route, unread, ends, next }: Branch): void {
    const start = segmentStart(unread, 0);
    if (start === unread.length) {
      if (ends) this.template ??= templateOf(route);
      for (const branch of next?.() ?? []) this.#add(branch);
      return;
    }
    const end = segmentEnd(unread, start);
    this.#child(unread.slice(start, end)).branches!.push({ route, unread: unread.slice(end), ends, next });
  }

  #child(segment: string): RouteNode {
    const { ignoreCase } = this;
    if (!segment.includes('{')) {
      let node = this.literal(segment);
      if (node === undefined) {
        node = new RouteNode(segment, ignoreCase);
        (this.literals ??= new Map()).set(ignoreCase ? segment.toLowerCase() : segment, node);
      }
      return node;
    }
    const spans = segment.includes('+}');
    if (WHOLE_PARAMETER.test(segment)) {
      return (this[spans ? 'spanning' : 'parameter'] ??= new RouteNode(segment, ignoreCase));
    }
    const pieces = segment.split(/\{[\w-]*\+?\}/);
    const key = pieces.join('/');
    let mixed = this.mixed?.find((other) => other.spans === spans && other.pieces.join('/') === key);
    if (mixed === undefined) {
      mixed = { pieces, spans, node: new RouteNode(segment, ignoreCase) };
      (this.mixed ??= []).push(mixed);
    }
    return mixed.node;
  }
}

/** `/files/{}/{path+}` reads `/files/:id/:path`. */
function templateOf(route: string): string {
  return route.replace(PARAMETER, (_, name: string) => `:${name || 'id'}`);
}

/** Routes that have not been read yet. */
export interface RouteSource {
  readonly branches: Branch[];
  /** Holds every literal segment, between slashes or at the end of a line. */
  readonly text: () => string;
  readonly ignoreCase?: boolean;
}

/**
 * A tree of routes, one level a segment. In a route, `{name}` is a parameter, `{}` is short for `{id}`, and
 * `{name+}` takes one segment or more. At each level a literal is tried first, then a mixed segment, a parameter
 * and a spanning parameter. A user's route spans at most once, so a lookup is linear in the length of the path.
 */
export class RouteTree {
  readonly #root: RouteNode;
  readonly #text: () => string;
  #words: Set<string> | undefined;
  #lowerCaseWords: Set<string> | undefined;

  constructor(routes: readonly string[] | RouteSource) {
    const source: RouteSource =
      'branches' in routes ? routes : { branches: routes.map(branchOfRoute), text: () => routes.join('\n') };
    this.#root = new RouteNode('', source.ignoreCase ?? false, source.branches);
    this.#text = source.text;
  }

  /** The path has no query. Empty segments are skipped. */
  match(path: string): string | undefined {
    return matchFrom(this.#root, path, 0);
  }

  /** The labels of the leading segments that follow some route, as far as they do. A span takes the rest. */
  labelsOfKnownStart(segments: readonly string[]): string[] {
    const labels: string[] = [];
    let node: RouteNode = this.#root;
    for (const segment of segments) {
      node.open();
      const next =
        node.literal(segment) ??
        node.mixed?.find(({ pieces }) => matchesPieces(pieces, segment))?.node ??
        node.parameter;
      if (next === undefined) {
        return node.spanning ? [...labels, ...segments.slice(labels.length).fill(':id')] : labels;
      }
      labels.push(next.label);
      node = next;
    }
    return labels;
  }

  /** Whether some route has this literal segment. */
  hasWord(segment: string): boolean {
    this.#words ??= new Set(this.#text().split(BETWEEN_WORDS));
    return this.#words.has(segment) && !segment.includes('{');
  }

  hasWordInAnyCase(segment: string): boolean {
    this.#lowerCaseWords ??= new Set(this.#text().toLowerCase().split(BETWEEN_WORDS));
    return /^[\w.-]+$/.test(segment) && this.#lowerCaseWords.has(segment.toLowerCase());
  }
}

function matchFrom(node: RouteNode, path: string, offset: number): string | undefined {
  node.open();
  const start = segmentStart(path, offset);
  if (start >= path.length) return node.template;
  const end = segmentEnd(path, start);

  if (node.literals !== undefined) {
    const literal = node.literal(path.slice(start, end));
    const template = literal && matchFrom(literal, path, end);
    if (template !== undefined) return template;
  }
  if (node.mixed !== undefined) {
    for (const mixed of node.mixed) {
      const template = matchMixed(mixed, path, start, end);
      if (template !== undefined) return template;
    }
  }
  const template = node.parameter && matchFrom(node.parameter, path, end);
  if (template !== undefined || node.spanning === undefined) return template;

  for (let spanEnd = end; spanEnd < path.length; spanEnd = segmentEnd(path, spanEnd + 1)) {
    const afterSpan = matchFrom(node.spanning, path, spanEnd);
    if (afterSpan !== undefined) return afterSpan;
  }
  return matchFrom(node.spanning, path, path.length);
}

function matchMixed(mixed: MixedSegment, path: string, start: number, firstEnd: number): string | undefined {
  for (let end = firstEnd; ; end = segmentEnd(path, end + 1)) {
    const fits = matchesPieces(mixed.pieces, path.slice(start, end));
    const template = fits ? matchFrom(mixed.node, path, end) : undefined;
    if (template !== undefined || !mixed.spans || end >= path.length) return template;
  }
}

function segmentStart(path: string, offset: number): number {
  let start = offset;
  while (start < path.length && path.charCodeAt(start) === SLASH) start++;
  return start;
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
