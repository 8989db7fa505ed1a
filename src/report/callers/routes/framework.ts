import type { IncomingMessage, ServerResponse } from 'node:http';

export interface ServerRequest {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
}

/** The route of a request that its framework has not matched. Masks would keep an id that reads as a word. */
export const NO_ROUTE = '/*';

export interface Framework {
  /** Runs as each server's first request comes in. */
  attach?(): void;
  /** Runs just before the application gets a request. */
  onRequest?(request: IncomingMessage): void;
  /** The route's pattern, with any mount path. Undefined if the request is not this framework's. */
  routeOf(request: IncomingMessage, path: string): string | undefined;
}

export const serverOf = (request: IncomingMessage): object =>
  (request.socket as { server?: object }).server ?? request;

export function joinPaths(mount: string, route: string): string {
  return mount !== '' && route === '/' ? mount : mount + route;
}
