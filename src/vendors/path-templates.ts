import { routeSourceOf } from './catalog-routes';
import type { CatalogVendor } from './entry';
import { OVERFLOW_TEMPLATE, ShapeMask, VocabularyMask, type Mask } from './masks';
import type { RemoteVendor } from './remote-vendors';
import { RouteTree } from './route-tree';
import { maskByShape } from './segment-shape';

const MAX_PATH_LENGTH = 8192;
const MAX_PATH_DEPTH = 64;
const PLACEHOLDER = /^:(?:id|uuid|token|email|phone)$/;

const catalogTrees = new Map<CatalogVendor, RouteTree>();

/** The path prefix of the user's host rule that matched. */
export interface PathPrefix {
  readonly text: string;
  /** False on a host of the catalog, where the prefix is part of the vendor's own paths. */
  readonly ofGateway: boolean;
}

/** Turns one vendor's paths into templates. */
export class PathTemplates {
  readonly #entry: CatalogVendor | undefined;
  readonly #catalogRoutes: RouteTree | undefined;
  readonly #ownRoutes: RouteTree | undefined;
  readonly #mask: Mask;

  constructor(entry: CatalogVendor | undefined, ownRoutes: readonly string[]) {
    this.#entry = entry;
    this.#catalogRoutes = entry && treeOf(entry);
    this.#ownRoutes = ownRoutes.length > 0 ? new RouteTree(ownRoutes) : undefined;
    const vocabulary = this.#catalogRoutes ?? this.#ownRoutes;
    this.#mask = vocabulary ? new VocabularyMask(vocabulary, entry?.unknownRoutes) : new ShapeMask();
  }

  template(target: string, prefix?: PathPrefix, remote?: RemoteVendor): string {
    const path = withoutQuery(target);
    if (isOverLimit(path)) return OVERFLOW_TEMPLATE;
    const inner = prefix === undefined ? path : path.slice(prefix.text.length);
    const own = this.#ownRoutes && (this.#ownRoutes.match(path) ?? this.#ownRoutes.match(inner));
    if (own !== undefined) return own;
    if (this.#entry === undefined) {
      const rewritten = remote && rewrite(remote, path);
      return this.#masked(
        rewritten ?? path,
        rewritten === undefined ? undefined : remote,
        path,
        prefix?.text,
      );
    }

    // A gateway's prefix is left out, so that an endpoint has one name wherever it is served.
    const { mount, spellings = [], basePath } = this.#entry;
    let usual = prefix?.ofGateway ? inner : path;
    if (mount) usual = usual.replace(mount, '');
    for (const [pattern, replacement] of spellings) usual = usual.replace(pattern, replacement);
    const parts = splitPath(this.#entry, usual);
    const routes = this.#catalogRoutes!;
    let template = routes.match(parts.route);
    if (template === undefined && prefix?.ofGateway) {
      template = routes.match(path) ?? (basePath && routes.match(basePath + parts.route));
    }
    if (template !== undefined) return joinPath(parts, template);

    const rewritten = remote && rewrite(remote, usual);
    const unknown = rewritten === undefined ? parts : splitPath(this.#entry, rewritten);
    const masked = this.#masked(unknown.route, rewritten === undefined ? undefined : remote, parts.route);
    return masked === OVERFLOW_TEMPLATE ? masked : joinPath(unknown, masked);
  }

  /** @param rewriter The registry's vendor, if it made `path` from `original`. */
  #masked(path: string, rewriter: RemoteVendor | undefined, original: string, prefix = ''): string {
    const prefixWords = segmentsOf(prefix);
    const isPublic = (segment: string, index: number): boolean =>
      this.#isOwnWord(segment, prefixWords[index]) ||
      (rewriter !== undefined && isRegistryWord(rewriter, segment, original));
    return this.#mask.template(segmentsOf(path), isPublic);
  }

  #isOwnWord(segment: string, prefixWord: string | undefined): boolean {
    if (this.#entry !== undefined) return this.#ownRoutes?.hasWord(segment) === true;
    if (this.#ownRoutes === undefined) return PLACEHOLDER.test(segment);
    return segment === prefixWord && maskByShape(segment) === segment;
  }
}

/** A path, and the parts that were cut from it because they are kept as they are. */
interface PathParts {
  readonly route: string;
  readonly version: string;
  /** How many segments come before the version. */
  readonly versionDepth: number;
  readonly suffix: string;
}

function splitPath({ versionPrefix, suffix }: CatalogVendor, path: string): PathParts {
  const ending = suffix?.exec(path)?.[0] ?? '';
  const start = ending === '' ? path : path.slice(0, -ending.length);
  const version = versionPrefix?.exec(start);
  if (!version) return { route: start, version: '', versionDepth: 0, suffix: ending };
  const before = start.slice(0, version.index);
  const route = before + start.slice(version.index + version[0].length);
  return {
    route,
    version: version[0],
    versionDepth: before === '' ? 0 : segmentsOf(before).length,
    suffix: ending,
  };
}

/** `join` copies. A concatenation would point into the request's URL and keep all of it alive. */
function joinPath({ version, versionDepth, suffix }: PathParts, template: string): string {
  if (version === '' && suffix === '') return template;
  const cut = versionDepth === 0 ? 0 : template.split('/', versionDepth + 1).join('/').length;
  return [template.slice(0, cut), version, template.slice(cut), suffix].join('');
}

function treeOf(vendor: CatalogVendor): RouteTree {
  let tree = catalogTrees.get(vendor);
  if (tree === undefined) {
    tree = new RouteTree(routeSourceOf(vendor));
    catalogTrees.set(vendor, tree);
  }
  return tree;
}

function rewrite(remote: RemoteVendor, path: string): string | undefined {
  try {
    const rewritten = remote.rewrite?.(path);
    return rewritten === undefined || isOverLimit(rewritten) ? undefined : withoutQuery(rewritten);
  } catch {
    return undefined;
  }
}

function isRegistryWord(remote: RemoteVendor, segment: string, original: string): boolean {
  if (/^:[a-z_]{1,32}$/i.test(segment) && !original.includes(segment)) return true;
  return remote.replacements?.some((replacement) => replacement.split('/').includes(segment)) === true;
}

function withoutQuery(target: string): string {
  const query = target.indexOf('?');
  const path = query === -1 ? target : target.slice(0, query);
  const fragment = path.indexOf('#');
  return fragment === -1 ? path : path.slice(0, fragment);
}

function isOverLimit(path: string): boolean {
  if (path.length <= MAX_PATH_DEPTH * 2) return false;
  return path.length > MAX_PATH_LENGTH || segmentsOf(path).length > MAX_PATH_DEPTH;
}

function segmentsOf(path: string): string[] {
  return path.split('/').filter((segment) => segment !== '');
}
