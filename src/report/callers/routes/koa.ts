import type { IncomingMessage } from 'node:http';
import { onMethod } from '../../../base/hooks';
import { copiesInUse } from '../application-packages';
import { type Framework, joinPaths, NO_ROUTE } from './framework';

/** A context of Koa's, with what @koa/router and koa-mount add to it. */
interface Context {
  readonly req: IncomingMessage;
  readonly method: string;
  readonly mountPath?: string;
  readonly matched?: readonly { readonly path: string | RegExp; readonly methods: readonly string[] }[];
  readonly _matchedRoute?: string | RegExp;
}

interface Application {
  readonly middleware: readonly { readonly router?: unknown }[];
}

const watched = new WeakSet<object>();
const requests = new WeakMap<IncomingMessage, { context: Context; app: Application }>();

export const koa: Framework = {
  // Nothing leads from a request to its context. Koa's ES module only passes on the CommonJS one.
  attach() {
    for (const { prototype } of copiesInUse({ name: 'koa', commonJs: 'lib/application.js' })) {
      if (!prototype || !('handleRequest' in prototype) || watched.has(prototype)) continue;
      watched.add(prototype);
      onMethod(prototype, 'handleRequest', 'before', function (this: Application, context: Context) {
        requests.set(context.req, { context, app: this });
      });
    }
  },

  routeOf(request, path) {
    const { context, app } = requests.get(request) ?? {};
    if (!context) return undefined;
    if (!context.matched) return app?.middleware.some(({ router }) => router) ? NO_ROUTE : undefined;
    // The layers of `router.use()` have no methods.
    const routes = context.matched.filter(({ methods }) => methods.includes(context.method));
    const route = routes.find((layer) => layer.path === context._matchedRoute) ?? routes[0];
    const isMounted = context.mountPath !== undefined && path.startsWith(context.mountPath);
    return route
      ? joinPaths(isMounted ? context.mountPath.replace(/\/$/, '') : '', String(route.path))
      : NO_ROUTE;
  },
};
