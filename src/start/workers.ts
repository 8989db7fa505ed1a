// Links the threads of a process, and a cluster's primary to its workers.
import cluster from 'node:cluster';
import { EventEmitter } from 'node:events';
import { BroadcastChannel, isMainThread, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { type Stop, stopAll } from '../base/hooks';
import { realTimers } from '../base/real-timers';
import { PACKAGE_NAME } from '../base/version';

/** A worker may have been terminated, or be blocked, so only those that answer in this time are awaited. */
const ROLL_CALL_MS = 300;
/** Node emits a message whose `cmd` starts with `NODE_` as this event, which applications do not listen to. */
const MESSAGE = 'internalMessage';
const COMMAND = 'NODE_APIDEPTH_OTEL';

type Step = 'started' | 'flush' | 'flushing' | 'flushed';
/** A forked child, `process` inside it, or a `ThreadChannel`. */
type Peer = EventEmitter & { send?(message: object, onError: () => void): unknown };

/** Reaches each other thread that has opened `name`. */
export class ThreadChannel<Message> extends EventEmitter {
  #channel: BroadcastChannel | undefined;

  constructor(name: string, hear: (message: Message) => void = () => {}) {
    super();
    this.on(MESSAGE, hear);
    this.#channel = new BroadcastChannel(`${PACKAGE_NAME}:${name}`);
    this.#channel.unref();
    this.#channel.onmessage = (event) => this.emit(MESSAGE, (event as { data: Message }).data);
  }

  readonly send = (message: Message): void => this.#channel?.postMessage(message);
  readonly close = (): void => (this.#channel = void this.#channel?.close());

  /** Hears at once what has arrived. */
  drain(): void {
    const port = this.#channel as unknown as MessagePort;
    for (let next; (next = receiveMessageOnPort(port));) this.emit(MESSAGE, next.message);
  }
}

const post = (peer: Peer, step: Step): unknown => peer.send?.({ cmd: COMMAND, step }, () => {});

function listen(peer: Peer, hear: (step: Step) => void): Stop {
  const listener = ({ cmd, step }: { cmd?: string; step: Step }): unknown => cmd === COMMAND && hear(step);
  peer.on(MESSAGE, listener);
  return () => void peer.off(MESSAGE, listener);
}

function flushWhenAsked(peer: Peer, flush: () => Promise<unknown>): Stop {
  return listen(peer, (step) => {
    if (step !== 'flush') return;
    post(peer, 'flushing');
    void flush().then(() => post(peer, 'flushed'));
  });
}

/** Resolves when the workers behind `peer` have flushed. */
function askToFlush(peer: Peer, workers: number): Promise<void> {
  return new Promise((resolve) => {
    let [answered, flushed] = [0, 0];
    /** Without a step, the roll call is over. */
    function count(step?: Step): void {
      if (step === 'flushing') answered++;
      if (step === 'flushed') flushed++;
      if (!step) workers = 0;
      if (flushed >= Math.max(workers, answered)) end();
    }
    const rollCall = realTimers.setTimeout(() => count(), ROLL_CALL_MS);
    const end = stopAll(listen(peer, count), () => realTimers.clearTimeout(rollCall), resolve);
    post(peer, 'flush');
  });
}

/** Worker threads hear no signal, and cluster workers exit the moment that their primary is gone. */
export function linkFlushes(flush: () => Promise<void>): {
  readonly flushProcess: () => Promise<unknown>;
  readonly flushCluster: () => Promise<unknown>;
  readonly close: Stop;
} {
  const threads = new ThreadChannel<object>('exit');
  let started = 0;
  if (isMainThread) listen(threads, (step) => step === 'started' && started++);
  else post(threads, 'started');
  const flushProcess = (): Promise<unknown> =>
    Promise.all([flush(), started && askToFlush(threads, started)]);
  const flushWorker = (child: Peer): Promise<unknown> =>
    Promise.race([askToFlush(child, 1), new Promise((resolve) => child.once('disconnect', resolve))]);
  return {
    flushProcess,
    flushCluster: () =>
      Promise.all([
        flushProcess(),
        ...Object.values(cluster.workers ?? {}).map((each) => flushWorker(each!.process)),
      ]),
    close: stopAll(flushWhenAsked(isMainThread ? process : threads, flushProcess), threads.close),
  };
}
