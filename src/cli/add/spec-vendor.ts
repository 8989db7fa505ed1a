import { isRecord } from '../../config/complaints';
import { isUncertain } from '../../config/text-file';
import { parseHostRule } from '../../vendors/host-rule';
import { describeOtherFormat } from './other-formats';
import { type Located, References, type SpecFile } from './spec-file';
import { routeOf } from './spec-route';
import { type Server, serversOf, swaggerServers } from './spec-servers';

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', 'query'];
const MAX_ROUTES = 100_000;

export interface SpecVendor {
  /** Each host, with the base paths under which it serves. */
  readonly hosts: ReadonlyMap<string, ReadonlySet<string>>;
  /** Whole paths, with their base. */
  readonly routes: readonly string[];
  /** Sentences on what was left out. */
  readonly omissions: readonly string[];
}

/** `follow` resolves a `$ref`, which may stand for the path, an operation, its servers or one of them. */
function serversOfPath(
  path: Located,
  inherited: readonly Server[],
  follow: (start: Located) => Located,
): readonly Server[] {
  const fieldOf = ({ value, file }: Located, key: string): Located =>
    follow({ value: isRecord(value) ? value[key] : undefined, file });
  function ownServers(holder: Located): Server[] | undefined {
    const { value, file } = fieldOf(holder, 'servers');
    return serversOf({ servers: [value].flat().map((server) => follow({ value: server, file }).value) });
  }
  const item = follow(path);
  const shared = ownServers(item) ?? inherited;
  const operations = METHODS.filter((method) => isRecord(item.value) && method in item.value);
  return operations.length === 0
    ? shared
    : [...new Set(operations.flatMap((method) => ownServers(fieldOf(item, method)) ?? shared))];
}

/** Reads OpenAPI 3 or Swagger 2. `given` servers replace the spec's, but keep its base paths if they have none. */
export function readSpecVendor(spec: SpecFile, given: readonly Partial<Server>[]): SpecVendor {
  const { content, path: fileName } = spec;
  if (!isRecord(content) || !('openapi' in content || 'swagger' in content)) {
    throw new Error(`${fileName} ${describeOtherFormat(content)}`);
  }
  const references = new References();
  const { value: paths, file } = references.follow({ value: content.paths, file: spec });
  const rootServers = serversOfPath(
    { value: { servers: content.servers }, file: spec },
    swaggerServers(content),
    (start) => references.follow(start),
  );
  const hosts = new Map<string, Set<string>>();
  const routes = new Set<string>();
  const omissions = new Set<string>();

  function addHost({ host, basePath }: Server): void {
    if (host === undefined) return;
    if (parseHostRule(host)) hosts.set(host, (hosts.get(host) ?? new Set<string>()).add(basePath));
    else omissions.add(`the server ${JSON.stringify(host)} is left out: it is not a host`);
  }

  function addRoute(path: string): void {
    const route = routeOf(path);
    if (isUncertain(file.encoding, path)) {
      throw new Error(`${fileName} is not in UTF-8, so the path ${path} is uncertain: save it as UTF-8`);
    }
    if (route === undefined)
      omissions.add(`the path ${JSON.stringify(path)} is left out, because it cannot be written as a route`);
    else if (routes.add(route).size > MAX_ROUTES)
      throw new Error(`${fileName} gives over ${MAX_ROUTES} routes`);
  }

  for (const [key, value] of Object.entries(isRecord(paths) ? paths : {})) {
    if (key.startsWith('x-')) continue;
    const own = serversOfPath({ value, file }, rootServers, (start) => {
      try {
        return references.follow(start);
      } catch (error) {
        omissions.add(`${key} is added, but its own servers are not: ${(error as Error).message}`);
        return start;
      }
    });
    const servers =
      given.length === 0
        ? own
        : own.flatMap((server) => given.map(({ host, basePath = server.basePath }) => ({ host, basePath })));
    servers.forEach(addHost);
    const path = key.trim().replace(/^\//, '');
    for (const base of new Set(servers.map(({ basePath }) => basePath))) {
      addRoute(path === '' ? base || '/' : `${base}/${path}`);
    }
  }
  if (routes.size === 0) throw new Error(`${fileName} has no paths that can be added`);
  return { hosts, routes: [...routes], omissions: [...omissions] };
}
