import { AsyncLocalStorage } from 'node:async_hooks';
import { contained } from '../../base/contain';
import { STARTED_CALLS } from '../../base/global-keys';
import { onChannel, type Stop, stopAll } from '../../base/hooks';
import { type Attribution, endpointOf } from '../../facts/attribution';
import type { StartedCall } from '../../record/listeners';
import { CallPatterns } from './call-patterns';
import { isSettled, prepareRoutes, routeOf } from './routes';
import { type FastifyInstance, watchFastify } from './routes/fastify';
import type { ServerRequest } from './routes/framework';
import { callerFrames, watchSdksOfApplication } from './sdk-entries';
import { ownLines } from './source-lines';
import { captureFrames, type Frame } from './stack';

const MAX_WAITING_FOR_ROUTE = 1000;

/** One inbound request. A timer may keep it for ever, so it lets go of all else when its reply is over. */
interface Inbound {
  open?: ServerRequest;
  route?: string;
  patterns?: CallPatterns;
  readonly waitingForRoute: Attribution[];
}

/** An undici pool with a limit sends a queued request in the context of the one that made room for it. */
const wasQueued = (frames: readonly Frame[]): boolean =>
  frames.some((frame) => /onDrain/.test(frame.getFunctionName() ?? '') && isUndici(frame));

const isUndici = (frame: Frame): boolean => /[\\/]undici[\\/]/.test(frame.getFileName() ?? '');

class Callers {
  readonly #current = new AsyncLocalStorage<Inbound>();
  readonly #waiting = new Set<Inbound>();
  readonly #onAttribution: (attribution: Attribution) => void;

  constructor(onAttribution: (attribution: Attribution) => void) {
    this.#onAttribution = onAttribution;
  }

  onRequest(open: ServerRequest): void {
    const inbound: Inbound = { open, waitingForRoute: [] };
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

  onCall({ start, onFinish }: StartedCall): void {
    const frames = captureFrames();
    if (wasQueued(frames)) return;
    const lines = ownLines(callerFrames(frames));
    const inbound = this.#openRequest();
    if (!inbound && lines.length === 0) return;
    const finishPatterns = inbound && (inbound.patterns ??= new CallPatterns()).begin(start, lines);
    if (inbound) this.#readRoute(inbound);

    onFinish((call) => {
      const attribution = {
        vendor: call.vendor,
        endpoint: endpointOf(call),
        source: lines[0],
        ...finishPatterns?.(call),
      };
      if (inbound) this.#addRoute(inbound, attribution);
      else this.#onAttribution(attribution);
    });
  }

  settle(): void {
    for (const inbound of this.#waiting) this.#close(inbound);
  }

  /** What a request has started and left running is no longer its own once it has been answered. */
  #openRequest(): Inbound | undefined {
    const inbound = this.#current.getStore();
    return inbound?.open?.response.writableEnded === false ? inbound : undefined;
  }

  #readRoute(inbound: Inbound): void {
    if (inbound.open && !isSettled(inbound.route)) inbound.route = routeOf(inbound.open);
  }

  #addRoute(inbound: Inbound, attribution: Attribution): void {
    const isFull = inbound.waitingForRoute.push(attribution) >= MAX_WAITING_FOR_ROUTE;
    if (isFull || !inbound.open || isSettled(inbound.route)) this.#passOn(inbound);
    else this.#waiting.add(inbound);
  }

  #passOn(inbound: Inbound): void {
    this.#waiting.delete(inbound);
    for (const each of inbound.waitingForRoute.splice(0))
      this.#onAttribution({ ...each, route: inbound.route });
  }

  #close(inbound: Inbound): void {
    if (inbound.patterns) this.#readRoute(inbound);
    inbound.open = inbound.patterns = undefined;
    this.#passOn(inbound);
  }
}

/** Puts each call down to an inbound request and a line of code. */
export function watchCallers(onAttribution: (attribution: Attribution) => void): {
  settle: Stop;
  stop: Stop;
} {
  const callers = new Callers(onAttribution);
  return {
    settle: () => callers.settle(),
    stop: stopAll(
      onChannel('http.server.request.start', (message: ServerRequest) => callers.onRequest(message)),
      onChannel(STARTED_CALLS, (call: StartedCall) => callers.onCall(call)),
      onChannel('fastify.initialization', ({ fastify }: { fastify: FastifyInstance }) =>
        watchFastify(fastify),
      ),
    ),
  };
}
