// Loaded into every watched process, so all that does the work waits for the first request in or out.
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import { onChannel, stopAll } from '../../base/hooks';
import type { Attribution } from '../../facts/attribution';
import { STARTED_CALLS, type StartedCall } from '../../record/listeners';
import type { CallWatch } from '../../record/watch-calls';
import type { Callers } from './callers';
import type { FastifyInstance } from './routes/fastify';

export interface ServerRequest {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly server: Server;
}

/** Puts each call down to an inbound request and a line of code. */
export function watchCallers(onAttribution: (attribution: Attribution) => void): CallWatch {
  let callers: Callers | undefined;
  const loaded = (): Callers =>
    (callers ??= new (require('./callers') as typeof import('./callers')).Callers(onAttribution));

  return {
    settle: () => callers?.settle(),
    stop: stopAll(
      onChannel('http.server.request.start', (message: ServerRequest) => loaded().onRequest(message)),
      onChannel(STARTED_CALLS, (call: StartedCall) => loaded().onCall(call)),
      onChannel('fastify.initialization', ({ fastify }: { fastify: FastifyInstance }) =>
        (require('./routes/fastify') as typeof import('./routes/fastify')).watchFastify(fastify),
      ),
    ),
  };
}
