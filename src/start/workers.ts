// Links the threads of a process, and a cluster's primary to its workers.
import { EventEmitter } from 'node:events';
import {
  BroadcastChannel,
  getEnvironmentData,
  isMainThread,
  type MessagePort,
  receiveMessageOnPort,
  setEnvironmentData,
  threadId,
  type Worker,
} from 'node:worker_threads';
import { FINISHED_CALLS } from '../base/global-keys';
import { onChannel, type Stop, stopAll } from '../base/hooks';
import { realTimers } from '../base/real-timers';
import { PACKAGE_NAME } from '../base/version';
import { OTHER_RUNTIME } from './runtime';

/** A worker may have been terminated, or be blocked, so only those that answer in this time are awaited. */
const ROLL_CALL_MS = 300;
/** Node emits a message whose `cmd` starts with `NODE_` as this event, which applications do not listen to. */
const MESSAGE = 'internalMessage';
const COMMAND = 'NODE_APIDEPTH_OTEL';
const NAP_MS = 5;
const PARENT_LISTENS = `${PACKAGE_NAME}.parent-listens`;

/** Reaches each other thread that has opened `name`. */
class ThreadChannel<Message> extends EventEmitter {
  #channel: BroadcastChannel | undefined;

  constructor(name: string | number) {
    super();
    this.#channel = new BroadcastChannel(`${PACKAGE_NAME}:${name}`);
    this.#channel.unref();
    this.#channel.onmessage = (event) => this.emit(MESSAGE, (event as { data: Message }).data);
  }

  readonly send = (message: Message): void => this.#channel?.postMessage(message);
  readonly close = (): void => {
    this.#channel?.close();
    this.#channel = undefined;
  };

  /** Hears at once what has arrived. */
  drain(): void {
    const port = this.#channel as unknown as MessagePort;
    for (let next; (next = receiveMessageOnPort(port));) this.emit(MESSAGE, next.message);
  }
}

export const parentListens = (): boolean => !isMainThread && getEnvironmentData(PARENT_LISTENS) === true;

/** Each worker has its own channel. On a shared one, all that the others send would pile up in a blocked worker. */
export const channelToParent = <Message>(): ThreadChannel<Message> => new ThreadChannel(threadId);

/** Hears what the workers that this thread starts from now on send on their `channelToParent`. */
export function hearWorkers<Message>(hear: (message: Message) => void): { drain: Stop; close: Stop } {
  const channels = new Map<Worker, ThreadChannel<Message>>();
  function drain(): void {
    for (const [worker, channel] of channels) {
      channel.drain();
      const hasEnded = worker.threadId === -1;
      if (hasEnded && channels.delete(worker)) channel.close();
    }
  }
  // Deno cannot read a channel at once.
  if (OTHER_RUNTIME) return { drain, close: stopAll() };
  const stop = onChannel('worker_threads', ({ worker }: { worker: Worker }) => {
    channels.set(worker, new ThreadChannel<Message>(worker.threadId).on(MESSAGE, hear));
    drain();
  });
  setEnvironmentData(PARENT_LISTENS, true);
  return {
    drain,
    close() {
      stop();
      setEnvironmentData(PARENT_LISTENS, false);
      for (const channel of channels.values()) channel.close();
    },
  };
}

type Step = 'started' | 'called' | 'delivered' | 'ended' | 'flush' | 'flushing' | 'flushed';
/** A forked child, `process` inside it, or a `ThreadChannel`. */
type Peer = EventEmitter & { send?(message: object, onError: () => void): unknown };

/** Flushes may overlap, so an answer names the one that it belongs to. A thread's news names the thread. */
let lastFlushId = 0;

const post = (peer: Peer, step: Step, id = 0): unknown => peer.send?.({ cmd: COMMAND, step, id }, () => {});

function listen(peer: Peer, hear: (step: Step, id: number) => void): Stop {
  const listener = ({ cmd, step, id }: { cmd?: string; step: Step; id: number }): unknown =>
    cmd === COMMAND && hear(step, id);
  peer.on(MESSAGE, listener);
  return () => void peer.off(MESSAGE, listener);
}

function flushWhenAsked(peer: Peer, flush: () => Promise<unknown>): Stop {
  return listen(peer, (step, id) => {
    if (step !== 'flush') return;
    post(peer, 'flushing', id);
    void flush().then(() => post(peer, 'flushed', id));
  });
}

/** Resolves when the workers behind `peer` have flushed. */
function askToFlush(peer: Peer, workers: number): Promise<void> {
  const flushId = ++lastFlushId;
  return new Promise((resolve) => {
    let [answered, flushed] = [0, 0];
    const endIfAllHave = (): unknown => flushed >= Math.max(workers, answered) && end();
    const rollCall = realTimers.setTimeout(() => {
      workers = 0;
      endIfAllHave();
    }, ROLL_CALL_MS);
    const stop = listen(peer, (step, id) => {
      if (id !== flushId) return;
      if (step === 'flushing') answered++;
      else if (step === 'flushed') flushed++;
      endIfAllHave();
    });
    const end = stopAll(stop, () => realTimers.clearTimeout(rollCall), resolve);
    post(peer, 'flush', flushId);
  });
}

/** For a thread whose loop will never turn again. The result waits for `awaited`, and says if it has emptied. */
function askToFlushNow(
  threads: ThreadChannel<object>,
  awaited: ReadonlySet<number>,
): (deadline: number) => boolean {
  post(threads, 'flush', ++lastFlushId);
  return (deadline) => {
    const nap = new Int32Array(new SharedArrayBuffer(4));
    for (threads.drain(); awaited.size > 0 && realTimers.now() < deadline; threads.drain())
      Atomics.wait(nap, 0, 0, NAP_MS);
    return awaited.size === 0;
  };
}

function flushClusterWorkers(): Promise<unknown>[] {
  // Loaded late, because it reads NODE_CLUSTER_SCHED_POLICY, which the application may set after our start.
  const { workers = {} }: typeof import('node:cluster').default = require('node:cluster');
  return Object.values(workers).map((worker) => {
    const child = worker!.process;
    return Promise.race([askToFlush(child, 1), new Promise((resolve) => child.once('disconnect', resolve))]);
  });
}

/** Worker threads hear no signal, and cluster workers exit the moment that their primary is gone. */
export function linkFlushes(flush: () => Promise<void>): {
  readonly flushProcess: () => Promise<unknown>;
  readonly flushCluster: () => Promise<unknown>;
  /** For the `exit` event. Undefined where no worker thread has made a call since its last flush. */
  readonly flushThreadsNow: () => ReturnType<typeof askToFlushNow> | undefined;
  readonly close: Stop;
} {
  const threads = new ThreadChannel<object>('exit');
  const living = new Set<number>();
  const calling = new Set<number>();
  const forget = (thread: number): unknown => living.delete(thread) && calling.delete(thread);
  let stopWatching: Stop | undefined;
  let stopAwaitingCall: Stop | undefined;
  function tellOfNextCall(): void {
    stopAwaitingCall ??= onChannel(FINISHED_CALLS, () => {
      stopAwaitingCall?.();
      stopAwaitingCall = undefined;
      post(threads, 'called', threadId);
    });
  }
  const tellOfEnd = (): unknown => post(threads, 'ended', threadId);

  if (isMainThread) {
    // A thread that is terminated says nothing.
    stopWatching = onChannel('worker_threads', ({ worker }: { worker: Worker }) => {
      const { threadId: thread } = worker;
      worker.once('exit', () => forget(thread));
    });
    listen(threads, (step, thread) => {
      if (step === 'started') living.add(thread);
      else if (step === 'called') calling.add(thread);
      else if (step === 'delivered') calling.delete(thread);
      else if (step === 'ended') forget(thread);
    });
  } else {
    post(threads, 'started', threadId);
    tellOfNextCall();
    process.on('exit', tellOfEnd);
  }
  async function flushThread(): Promise<void> {
    tellOfNextCall();
    await flush();
    // Unless a call has come meanwhile.
    if (stopAwaitingCall) post(threads, 'delivered', threadId);
  }
  const flushProcess = (): Promise<unknown> =>
    isMainThread ? Promise.all([flush(), living.size && askToFlush(threads, living.size)]) : flushThread();
  return {
    flushProcess,
    flushCluster: () => Promise.all([flushProcess(), ...flushClusterWorkers()]),
    flushThreadsNow() {
      if (isMainThread && !OTHER_RUNTIME) threads.drain();
      return calling.size > 0 ? askToFlushNow(threads, calling) : undefined;
    },
    close: stopAll(
      flushWhenAsked(isMainThread ? process : threads, flushProcess),
      tellOfEnd,
      threads.close,
      () => {
        stopWatching?.();
        stopAwaitingCall?.();
        process.off('exit', tellOfEnd);
      },
    ),
  };
}
