// Express keeps the pattern of a route, but of a mount path only the text that matched: `/shops/acme`. The
// pattern is found again by walking the routers, and by asking each mount which segments may change.
import { type Framework, joinPaths, NO_ROUTE } from './framework';

const MAX_DEPTH = 16;
const MAX_PROBED_CHARACTERS = 40;

interface Route {
  readonly path: string | RegExp | readonly (string | RegExp)[];
}

interface Match {
  readonly path: string;
  readonly params: Readonly<Record<string, unknown>>;
}

interface App {
  readonly parent?: App;
  readonly stack?: readonly Layer[];
  /** Express 4, where `router` throws. */
  readonly _router?: App;
  readonly lazyrouter?: unknown;
  readonly router?: App;
}

interface Layer {
  readonly name: string;
  readonly handle: App;
  readonly route?: Route;
  /** Express 5. */
  readonly slash?: boolean;
  readonly matchers?: readonly ((path: string) => Match | false)[];
  /** Express 4. */
  readonly regexp?: RegExp;
  readonly keys?: readonly { readonly name: string | number }[];
}

interface ExpressRequest {
  readonly app?: App;
  readonly res?: { readonly writableEnded: boolean };
  readonly baseUrl?: string;
  readonly route?: Route;
}

interface Mount {
  readonly path: string;
  readonly layers: readonly Layer[];
  pattern(): string;
}

const layersOf = (app: App | undefined): readonly Layer[] =>
  app?.stack ?? (app?.lazyrouter ? app._router : app?.router)?.stack ?? [];

/** As `layer.match()`, which would overwrite the layer's state. */
function match({ slash, matchers, regexp, keys = [] }: Layer, path: string): Match | undefined {
  if (slash) return { path: '', params: {} };
  try {
    const groups = regexp && new RegExp(regexp).exec(path);
    const found = groups
      ? { path: groups[0], params: Object.fromEntries(keys.map(({ name }, i) => [name, groups[i + 1]])) }
      : matchers?.map((matcher) => matcher(path)).find(Boolean);
    return found ? { path: found.path.replace(/\/$/, ''), params: found.params } : undefined;
  } catch {
    // A broken percent escape.
    return undefined;
  }
}

function anotherLike(character: string): string {
  const [first, second] = /\d/.test(character) ? '12' : /[A-Z]/.test(character) ? 'AB' : 'ab';
  return (character === first ? second : first) as string;
}

/** A segment is a parameter if the mount still matches with one of its characters changed. */
function labelOf(layer: Layer, { path, params }: Match, segment: string, start: number): string {
  for (let at = start; at < start + Math.min(segment.length, MAX_PROBED_CHARACTERS); at++) {
    const probe = path.slice(0, at) + anotherLike(path.charAt(at)) + path.slice(at + 1);
    const other = match(layer, probe);
    if (other?.path !== probe) continue;
    const name = Object.keys(params).find((key) => String(params[key]) !== String(other.params[key]));
    return name === undefined || /^\d/.test(name) ? ':id' : `:${name}`;
  }
  const name = Object.keys(params).find((key) => params[key] === segment);
  return name === undefined ? segment : `:${name}`;
}

/** Every chain of mounts that matches the start of `path`. `apps` are the sub-applications still to enter. */
function* mountsOf(path: string, apps: readonly App[], outer: Mount, depth = 0): Generator<Mount> {
  yield outer;
  for (const layer of depth < MAX_DEPTH ? outer.layers : []) {
    const found = layer.route ? undefined : match(layer, path.slice(outer.path.length) || '/');
    if (!found) continue;
    const isApp = layer.name === 'mounted_app';
    const inner: Mount = {
      path: outer.path + found.path,
      layers: layersOf(isApp ? apps[0] : layer.handle),
      pattern: () =>
        outer.pattern() +
        found.path.replace(/[^/]+/g, (segment, start: number) => labelOf(layer, found, segment, start)),
    };
    yield* mountsOf(path, isApp ? apps.slice(1) : apps, inner, depth + 1);
  }
}

const withOuterApps = (app: App): App[] => (app.parent ? [...withOuterApps(app.parent), app] : [app]);

export const express: Framework = {
  routeOf(request, path) {
    const { app, baseUrl = '', route, res } = request as ExpressRequest;
    if (typeof app !== 'function') return undefined;
    const [root, ...apps] = withOuterApps(app);
    const mounts = [...mountsOf(path, apps, { path: '', layers: layersOf(root), pattern: () => '' })];
    const owners = mounts.filter(({ layers }) => route && layers.some((layer) => layer.route === route));
    // A router that is called from a plain function cannot be seen, and an error handler has no `baseUrl`.
    const isBase = (each: Mount): boolean => each.path === baseUrl;
    const mount = owners.find(isBase) ?? owners[0] ?? mounts.find(isBase);
    const pattern = mount?.pattern() ?? baseUrl.replace(/[^/]+/g, ':id');
    if (route) return joinPaths(pattern, [route.path].flat().join('|'));
    // Only the reply shows that a mounted function, such as a GraphQL server, was no mere middleware.
    return joinPaths(pattern, res?.writableEnded && path.length <= baseUrl.length + 1 ? '/' : NO_ROUTE);
  },
};
