import { contained } from '../../base/contain';
import { STARTED_CALLS } from '../../base/global-keys';
import { onChannel, type Stop, stopAll } from '../../base/hooks';
import { endpointOf } from '../../facts/attribution';
import type { StartedCall } from '../../record/listeners';
import type { Listener } from '../observation';
import { currentRequest, Inbound } from './inbound';
import { mayComeFromQueue, wasQueuedByUndici } from './queues';
import { prepareRoutes } from './routes';
import { type FastifyInstance, watchFastify } from './routes/fastify';
import type { ServerRequest } from './routes/framework';
import { originOf, watchSdksOfApplication } from './sdk-entries';
import { captureFrames, type Frame } from './stack';

/** Puts each call down to an inbound request and a line of code. */
export class Callers {
  /** The open requests that have made calls. */
  readonly #calling = new Set<Inbound>();
  readonly #listener: Listener;
  #openRequests = 0;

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
  onCall(started: StartedCall, to: 'vendor' | 'other host'): void {
    const frames = captureFrames();
    if (wasQueuedByUndici(frames)) return;
    const origin = originOf(frames);
    const inbound = this.#requestOf(started, origin.keepsRequest ? undefined : frames);
    const [source] = origin.lines;
    if (!inbound && source === undefined) return;
    if (inbound) this.#calling.add(inbound);
    const finishCall = inbound?.beginCall();
    const patternsOf = to === 'vendor' ? inbound?.compare(started, origin) : undefined;

    started.onFinish((call) => {
      const patterns = patternsOf?.(call);
      if (!call) return finishCall?.(() => {});
      const known = {
        callId: call.id,
        inbound: inbound?.id,
        vendor: call.vendor,
        endpoint: endpointOf(call),
        source,
        ...patterns,
      };
      const passOn = (route?: string): void => this.#listener({ attribution: { ...known, route } });
      if (finishCall) finishCall(passOn);
      else passOn();
    });
  }

  /** For the process's end. */
  settle(): void {
    for (const inbound of this.#calling) inbound.close();
  }

  /** `doubtedFrames` is the stack of a call whose context may be another request's. */
  #requestOf({ start }: StartedCall, doubtedFrames: readonly Frame[] | undefined): Inbound | undefined {
    const inbound = currentRequest.getStore();
    if (!inbound || inbound.isAnswered) return undefined;
    if (!start) return inbound;
    const { name } = start.endpoint.vendor;
    const followsCall = inbound.called.has(name);
    inbound.called.add(name);
    const isDoubtful =
      doubtedFrames && this.#openRequests > 1 && mayComeFromQueue(doubtedFrames, followsCall);
    return isDoubtful ? undefined : inbound;
  }

  #onRequest(open: ServerRequest): void {
    const inbound = new Inbound(open, this.#listener);
    this.#openRequests++;
    const enter = (): void => currentRequest.enterWith(inbound);
    enter();
    // A body arrives in the context of its connection, and many a handler goes on from its `end`.
    open.request.on('end', enter);
    open.response.once(
      'close',
      contained('The handler of an inbound request', () => {
        this.#openRequests--;
        this.#calling.delete(inbound);
        inbound.close();
      }),
    );
    prepareRoutes(open);
    watchSdksOfApplication();
  }
}
