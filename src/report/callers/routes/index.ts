import { knownMethod } from '../../../facts/known-method';
import { PathTemplates } from '../../../vendors/path-templates';
import { express } from './express';
import { fastify } from './fastify';
import { type Framework, serverOf, type ServerRequest } from './framework';
import { hono } from './hono';
import { koa } from './koa';
import { next } from './next';

/** One that may run inside another comes first. NestJS runs on Express or Fastify, and uses their routes. */
const FRAMEWORKS: readonly Framework[] = [next, fastify, hono, koa, express];
const MAX_ROUTE_LENGTH = 200;

/** Routers rewrite `request.url` as they go. */
const paths = new WeakMap<object, string>();
let masks: PathTemplates | undefined;
const seenServers = new WeakSet<object>();

/** To be called before the application sees the request. */
export function prepareRoutes({ request }: ServerRequest): void {
  paths.set(request, request.url ?? '/');
  if (!seenServers.has(serverOf(request))) for (const framework of FRAMEWORKS) framework.attach?.();
  seenServers.add(serverOf(request));
  for (const framework of FRAMEWORKS) framework.onRequest?.(request);
}

/** Such as `GET /orders/:id`. Where a framework has found no route, or none yet, it ends in `/*`. */
export function routeOf({ request }: ServerRequest): string {
  // The target of a request to a proxy begins with its origin.
  const path = paths.get(request)?.replace(/^\w+:\/\/[^/]*|[?#].*/gs, '') || '/';
  let route: string | undefined;
  for (const framework of FRAMEWORKS) route ??= framework.routeOf(request, path);
  route ??= (masks ??= new PathTemplates(undefined, [])).template(path);
  return `${knownMethod(request.method ?? '')} ${route.slice(0, MAX_ROUTE_LENGTH)}`;
}

/** A wildcard may be a middleware's, with the real route still to come. */
export function isSettled(route: string | undefined): boolean {
  return route !== undefined && !route.includes('*');
}
