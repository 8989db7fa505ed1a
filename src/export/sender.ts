import type { IncomingHttpHeaders } from 'node:http';
import { gzip } from 'node:zlib';
import { realTimers } from '../base/real-timers';
import { Connector, type Route, timedOut } from './connector';

const MAX_ANSWER_BYTES = 512_000;

/** All that a sender needs, as plain data. */
export interface Destination extends Route {
  readonly headers: Readonly<Record<string, string>>;
  readonly gzip?: boolean;
  /** Given for gRPC. */
  readonly grpcMethod?: string;
}

export interface Answer {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  /** Undefined when it was cut off or is over 512,000 bytes. */
  readonly body?: Uint8Array;
}

/** Why no answer came. Node's own text is left out, because it may quote a secret of the address. */
export interface Fault {
  readonly status?: undefined;
  readonly code: string | undefined;
  /** Our words for a timeout, or for a fault of the proxy, which has no `code`. */
  readonly detail?: string;
  readonly hadLeft?: boolean;
}

export type OnResult = (result: Answer | Fault) => void;

export interface Sender {
  /** Makes one attempt, which does not keep the process alive. Without a body it is a GET. */
  send(body: Uint8Array | undefined, onResult: OnResult): Pick<Attempt, 'hasLeft'>;
  /** Ends what Node would wait for at an exit: connects and uploads. With `all`, the rest too. */
  hangUp(all?: boolean): void;
}

/** One request. Its protocol fills in the fields as it goes. */
export class Attempt {
  /** Whether the system has the whole request, so that it arrives even if the process ends now. */
  hasLeft = (): boolean => false;
  cancel = (): void => {};
  /** Once this is set the backend has had its say: sending again would count the data twice. */
  head: Answer | undefined;
  isOver = false;
  readonly #chunks: Buffer[] = [];
  #bytes = 0;

  constructor(readonly onResult: OnResult) {}

  readonly receive = (chunk: Buffer): void => {
    this.#chunks.push(chunk);
    if ((this.#bytes += chunk.length) > MAX_ANSWER_BYTES) this.end({ code: 'EMSGSIZE' });
  };

  readonly end = (fault?: Partial<Fault>): void => {
    if (this.isOver) return;
    this.isOver = true;
    const { code, detail } = fault ?? { code: 'ECONNRESET' };
    const body = fault ? undefined : Buffer.concat(this.#chunks);
    const result = this.head ? { ...this.head, body } : { code, detail, hadLeft: this.hasLeft() };
    if (fault) this.cancel();
    this.onResult(result);
  };
}

/** What HTTP and gRPC share: the time limit, compression and hanging up. */
export abstract class SocketSender implements Sender {
  protected readonly connector: Connector;
  readonly #open = new Set<Attempt>();

  constructor(protected readonly destination: Destination) {
    this.connector = new Connector(destination);
  }

  protected abstract exchange(attempt: Attempt, body: Uint8Array | undefined): void | Promise<void>;

  send(body: Uint8Array | undefined, onResult: OnResult): Attempt {
    const { timeoutMs } = this.destination;
    const attempt = new Attempt((result) => {
      realTimers.clearTimeout(timer);
      this.#open.delete(attempt);
      onResult(result);
    });
    // After a blocked event loop, what has arrived meanwhile is read before an immediate runs.
    const timer = realTimers
      .setTimeout(() => realTimers.setImmediate(attempt.end, timedOut('reply', timeoutMs)), timeoutMs)
      .unref();
    this.#open.add(attempt);
    new Promise<typeof body>((resolve, reject) => {
      if (!body || !this.destination.gzip) resolve(body);
      else gzip(body, (error, packed) => (error ? reject(error) : resolve(packed)));
    })
      .then((bytes) => (attempt.isOver ? undefined : this.exchange(attempt, bytes)))
      .catch(attempt.end);
    return attempt;
  }

  hangUp(all = false): void {
    const attempts = [...this.#open].filter((attempt) => all || !attempt.hasLeft());
    for (const attempt of attempts) attempt.end({ code: 'ETIMEDOUT' });
    this.connector.hangUp(all);
  }
}
