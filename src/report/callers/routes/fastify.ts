import type { IncomingMessage } from 'node:http';
import { type Framework, NO_ROUTE } from './framework';

interface FastifyRequest {
  readonly raw: IncomingMessage;
  readonly routeOptions?: { readonly url?: string };
}

export interface FastifyInstance {
  addHook(name: 'onRequest', hook: (request: FastifyRequest, reply: unknown, done: () => void) => void): void;
}

const routes = new WeakMap<IncomingMessage, string>();

/** Fastify announces each new instance for this purpose. Its tracing channel would miss calls made in hooks. */
export function watchFastify(instance: FastifyInstance): void {
  instance.addHook('onRequest', function noteRoute({ raw, routeOptions }, _reply, done) {
    routes.set(raw, routeOptions?.url ?? NO_ROUTE);
    done();
  });
}

export const fastify: Framework = { routeOf: (request) => routes.get(request) };
