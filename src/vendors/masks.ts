import type { Api } from './entry';
import type { RouteTree } from './route-tree';
import { formatSuffix, isVersionMarker, maskByShape } from './segment-shape';

/** The template of a path that is too long, too deep, or one too many for its vendor. */
export const OVERFLOW_TEMPLATE = '/*';

const MAX_UNKNOWN_ROUTES = 1000;
const MAX_SHAPE_TEMPLATES = 200;
const MAX_WORDS_AT_POSITION = 50;

/** Tells the segments that are kept whatever their shape. */
type IsPublic = (segment: string, index: number) => boolean;

/** Makes a template for a path that matches no route. */
export interface Mask {
  template(segments: readonly string[], isPublic: IsPublic): string;
}

/** For a vendor whose routes are known: keeps the vendor's own words and nothing else. */
export class VocabularyMask implements Mask {
  readonly #seen = new Set<string>();

  constructor(
    private readonly routes: RouteTree,
    private readonly keeps?: Api['unknownRoutes'],
  ) {}

  template(segments: readonly string[], isPublic: IsPublic): string {
    // Where a route has a parameter, even one of the vendor's words is someone's data: a repository named "issues".
    const knownStart = this.routes.labelsOfKnownStart(segments);
    const template = join(
      segments.map((segment, index) =>
        isPublic(segment, index) ? segment : (knownStart[index] ?? this.#label(segments, index)),
      ),
    );
    if (this.#seen.size < MAX_UNKNOWN_ROUTES - 1) this.#seen.add(template);
    return this.#seen.has(template) ? template : OVERFLOW_TEMPLATE;
  }

  #label(segments: readonly string[], index: number): string {
    const segment = segments[index]!;
    if (this.keeps === 'masked') return ':id';
    if (this.keeps === 'pairs') {
      const isType = index % 2 === 0 || segments[index - 1]!.toLowerCase() === 'providers';
      return isType && this.routes.hasWordInAnyCase(segment) ? segment : ':id';
    }
    if (this.routes.hasWord(segment) || isVersionMarker(segment)) return segment;
    const format = formatSuffix(segment);
    const stem = segment.slice(0, segment.length - format.length);
    return this.routes.hasWord(stem) ? segment : `:id${format}`;
  }
}

class Position {
  readonly next = new Map<string, Position>();
  words = 0;
  collapsed = false;
}

/** For a vendor whose routes are not known: keeps plain words, until a position has shown too many to be a route. */
export class ShapeMask implements Mask {
  readonly #root = new Position();
  readonly #seen = new Set<string>();

  template(segments: readonly string[], isPublic: IsPublic): string {
    let position: Position | undefined = this.#root;
    const labels = segments.map((segment, index) => {
      const label = isPublic(segment, index) ? segment : labelAt(position, segment);
      position = position?.next.get(label);
      return label;
    });
    const template = join(labels);
    if (this.#seen.has(template)) return template;
    if (this.#seen.size >= MAX_SHAPE_TEMPLATES - 1) return OVERFLOW_TEMPLATE;
    this.#remember(template);
    return template;
  }

  #remember(template: string): void {
    this.#seen.add(template);
    let position = this.#root;
    for (const label of template.split('/').slice(1)) {
      let next = position.next.get(label);
      if (next === undefined) {
        next = new Position();
        position.next.set(label, next);
        if (!isPlaceholder(label)) position.words++;
      }
      position = next;
    }
  }
}

function labelAt(position: Position | undefined, segment: string): string {
  const isKnownWord = !isPlaceholder(segment) && position?.next.has(segment);
  const label = isKnownWord ? segment : maskByShape(segment);
  if (position === undefined || isPlaceholder(label)) return label;
  if (position.words >= MAX_WORDS_AT_POSITION && !position.next.has(label)) position.collapsed = true;
  return position.collapsed ? `:id${formatSuffix(label)}` : label;
}

function isPlaceholder(label: string): boolean {
  return label.startsWith(':');
}

/** `join` copies. A concatenation would point into the request's URL and keep all of it alive. */
function join(labels: readonly string[]): string {
  return labels.length === 0 ? '/' : ['', ...labels].join('/');
}
