import type { IncomingMessage } from 'node:http';
import { onMethod } from '../../../base/hooks';
import { copiesInUse } from '../application-packages';
import { type Framework, NO_ROUTE, serverOf } from './framework';

interface Route {
  readonly method: string;
  readonly path: string;
  readonly handler: (...args: unknown[]) => unknown;
}

interface Router {
  match(method: string, path: string): [[[unknown, Route], unknown][], unknown?];
}

/** The routers of `hono` and `hono/quick`, and of `hono/tiny`. */
const ROUTERS = { SmartRouter: 'smart-router', PatternRouter: 'pattern-router' };

const watched = new WeakSet<object>();
const routersByServer = new WeakMap<object, Router>();
/** The request that the application is being handed at this moment. */
let arriving: IncomingMessage | undefined;

/** A router replaces its own `match` after the first request, so it is remembered and asked again. */
function noteRouter(this: Router, _method: string, path: string): void {
  if (!arriving?.url?.startsWith(encodeURI(path)) || routersByServer.has(serverOf(arriving))) return;
  routersByServer.set(serverOf(arriving), this);
}

export const hono: Framework = {
  attach() {
    for (const [className, folder] of Object.entries(ROUTERS)) {
      const file = `router/${folder}/router.js`;
      for (const exports of copiesInUse({
        name: 'hono',
        commonJs: `dist/cjs/${file}`,
        esModule: `dist/${file}`,
      })) {
        const prototype = exports[className]?.prototype;
        if (!prototype || !('match' in prototype) || watched.has(prototype)) continue;
        watched.add(prototype);
        onMethod(prototype, 'match', 'before', noteRouter);
      }
    }
  },

  onRequest: (request) => void (arriving = request),

  routeOf(request, path) {
    const router = routersByServer.get(serverOf(request));
    if (!router) return undefined;
    const [matches] = router.match(request.method === 'HEAD' ? 'GET' : (request.method ?? ''), path);
    const routes = matches.map(([[, route]]) => route);
    // A middleware is for all methods or has a wildcard, and takes `next` as well as the context.
    const route =
      routes.find((each) => each.method !== 'ALL' && !each.path.includes('*')) ??
      routes.find(({ handler }) => handler.length < 2);
    return route?.path ?? NO_ROUTE;
  },
};
