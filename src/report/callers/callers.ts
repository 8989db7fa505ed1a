import { AsyncLocalStorage } from 'node:async_hooks';
import { contained } from '../../base/contain';
import { STARTED_CALLS } from '../../base/global-keys';
import { onChannel, type Stop, stopAll } from '../../base/hooks';
import { type Attribution, endpointOf } from '../../facts/attribution';
import type { StartedCall } from '../../record/listeners';
import type { Listener } from '../observation';
import { Inbound } from './inbound';
import { prepareRoutes } from './routes';
import { type FastifyInstance, watchFastify } from './routes/fastify';
import type { ServerRequest } from './routes/framework';
import { callerFrames, watchSdksOfApplication } from './sdk-entries';
import { ownLines } from './source-lines';
import { captureFrames, type Frame } from './stack';

/** An undici pool with a limit sends a queued request in the context of the one that made room for it. */
const wasQueued = (frames: readonly Frame[]): boolean =>
  frames.some((frame) => /onDrain/.test(frame.getFunctionName() ?? '') && isUndici(frame));

const isUndici = (frame: Frame): boolean => /[\\/]undici[\\/]/.test(frame.getFileName() ?? '');

/** Puts each call down to an inbound request and a line of code. */
export class Callers {
  readonly #current = new AsyncLocalStorage<Inbound>();
  /** The open requests that have made calls. */
  readonly #calling = new Set<Inbound>();
  readonly #listener: Listener;

  constructor(listener: Listener) {
    this.#listener = listener;
  }

  watch(): Stop {
    return stopAll(
      onChannel('http.server.request.start', (message: ServerRequest) => this.#onRequest(message)),
      onChannel(STARTED_CALLS, (call: StartedCall) => this.onCall(call, 'vendor')),
      onChannel('fastify.initialization', ({ fastify }: { fastify: FastifyInstance }) =>
        watchFastify(fastify),
      ),
    );
  }

  /** To be called on the caller's own stack. */
  onCall({ start, onFinish }: StartedCall, to: 'vendor' | 'other host'): void {
    const frames = captureFrames();
    if (wasQueued(frames)) return;
    const lines = ownLines(callerFrames(frames));
    const current = this.#current.getStore();
    const inbound = current?.isAnswered ? undefined : current;
    if (!inbound && lines.length === 0) return;
    if (inbound) this.#calling.add(inbound);
    const finishCall = inbound?.beginCall();
    const patternsOf = to === 'vendor' ? inbound?.compare(start, lines) : undefined;

    onFinish((call) => {
      const known = {
        callId: call.id,
        inbound: inbound?.id,
        vendor: call.vendor,
        endpoint: endpointOf(call),
        source: lines[0],
        ...patternsOf?.(call),
      };
      const passOn = (route?: string): void => {
        const attribution: Attribution = { ...known, route };
        this.#listener(to === 'vendor' ? { attribution } : { otherAttribution: attribution });
      };
      if (finishCall) finishCall(passOn);
      else passOn();
    });
  }

  /** For the process's end. */
  settle(): void {
    for (const inbound of this.#calling) this.#close(inbound);
  }

  #onRequest(open: ServerRequest): void {
    const inbound = new Inbound(open, this.#listener);
    const enter = (): void => this.#current.enterWith(inbound);
    enter();
    // A body arrives in the context of its connection, and many a handler goes on from its `end`.
    open.request.on('end', enter);
    open.response.on(
      'close',
      contained('The handler of an inbound request', () => this.#close(inbound)),
    );
    prepareRoutes(open);
    watchSdksOfApplication();
  }

  #close(inbound: Inbound): void {
    this.#calling.delete(inbound);
    inbound.close();
  }
}
