import type { BuiltInVendor } from './built-in-vendors';
import { hasPathPrefix } from './host-index';
import { OVERFLOW_TEMPLATE, ShapeMask, VocabularyMask, type Mask } from './masks';
import type { RemoteVendor } from './remote-vendors';
import { RouteTable } from './route-table';

const MAX_PATH_LENGTH = 8192;
const MAX_PATH_DEPTH = 64;
const PLACEHOLDER = /^:(?:id|uuid|token|email|phone)$/;

const builtInTables = new Map<BuiltInVendor, RouteTable>();

/** Turns one vendor's paths into templates. */
export class PathTemplates {
  readonly #ownRoutes: RouteTable | undefined;
  readonly #builtInRoutes: RouteTable | undefined;
  readonly #mounts: readonly string[];
  readonly #basePath: string | undefined;
  readonly #mask: Mask;

  constructor(builtIn: BuiltInVendor | undefined, ownRoutes: readonly string[]) {
    this.#ownRoutes = ownRoutes.length > 0 ? new RouteTable(ownRoutes) : undefined;
    this.#builtInRoutes = builtIn && tableOf(builtIn);
    this.#mounts = builtIn?.mounts ?? [];
    this.#basePath = builtIn?.basePath;
    const vocabulary = this.#builtInRoutes ?? this.#ownRoutes;
    this.#mask = vocabulary ? new VocabularyMask(vocabulary) : new ShapeMask();
  }

  /** @param prefix The path prefix of the host rule that matched. */
  template(target: string, prefix?: string, remote?: RemoteVendor): string {
    const path = withoutQuery(target);
    if (path.length > MAX_PATH_LENGTH || isTooDeep(path)) return OVERFLOW_TEMPLATE;
    return this.#match(path) ?? this.#templateOfUnmatched(path, prefix, remote);
  }

  #match(path: string): string | undefined {
    return this.#ownRoutes?.match(path) ?? this.#builtInRoutes?.match(path);
  }

  #templateOfUnmatched(path: string, prefix: string | undefined, remote: RemoteVendor | undefined): string {
    let inner = path.slice(prefix?.length ?? 0);
    inner = inner.slice(this.#mounts.find((mount) => hasPathPrefix(inner, mount))?.length ?? 0);
    if (inner !== path) {
      const template = this.#match(inner) ?? (this.#basePath && this.#match(this.#basePath + inner));
      if (template !== undefined) return template;
    }

    const unknown = this.#builtInRoutes ? inner : path;
    const rewritten = remote && rewrite(remote, unknown);
    if (rewritten === undefined) return this.#mask.template(segmentsOf(unknown), this.#isOwnWord);
    return this.#mask.template(
      segmentsOf(rewritten),
      (segment) => this.#isOwnWord(segment) || isRegistryWord(remote!, segment, unknown),
    );
  }

  readonly #isOwnWord = (segment: string): boolean =>
    this.#builtInRoutes === undefined
      ? this.#ownRoutes === undefined && PLACEHOLDER.test(segment)
      : this.#ownRoutes?.hasWord(segment) === true;
}

function tableOf(vendor: BuiltInVendor): RouteTable {
  let table = builtInTables.get(vendor);
  if (table === undefined) {
    table = new RouteTable(vendor.routes().trim().split(/\s+/));
    builtInTables.set(vendor, table);
  }
  return table;
}

function rewrite(remote: RemoteVendor, path: string): string | undefined {
  try {
    const rewritten = remote.rewrite?.(path);
    if (rewritten === undefined || rewritten.length > MAX_PATH_LENGTH || isTooDeep(rewritten))
      return undefined;
    return withoutQuery(rewritten);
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

function isTooDeep(path: string): boolean {
  return path.length > MAX_PATH_DEPTH * 2 && segmentsOf(path).length > MAX_PATH_DEPTH;
}

function segmentsOf(path: string): string[] {
  return path.split('/').filter((segment) => segment !== '');
}
