// A cluster worker exits the moment that its primary is gone, so a primary that a signal ends has them flush first.
import cluster, { type Worker } from 'node:cluster';
import type { Stop } from '../base/hooks';
import { realTimers } from '../base/real-timers';
import { ROLL_CALL_MS } from './thread-link';

/** Node keeps a message whose `cmd` starts with `NODE_` from the application's listeners. */
const COMMAND = 'NODE_APIDEPTH_OTEL';

interface Message {
  readonly cmd?: string;
  readonly step?: 'flush' | 'flushing' | 'flushed';
}

/** The callback takes the error of a channel that has closed. */
const post = (peer: Pick<NodeJS.Process, 'send'>, step: Message['step']): unknown =>
  peer.send?.({ cmd: COMMAND, step }, undefined, undefined, () => {});

export function flushWhenPrimaryAsks(flush: () => Promise<unknown>): Stop {
  function hear({ cmd }: Message): void {
    if (cmd !== COMMAND) return;
    post(process, 'flushing');
    void flush().then(() => post(process, 'flushed'));
  }
  if (process.send) process.on('internalMessage', hear);
  return () => void process.off('internalMessage', hear);
}

function flushWorker({ process: child }: Worker): Promise<void> {
  return new Promise((resolve) => {
    const rollCall = realTimers.setTimeout(() => resolve(), ROLL_CALL_MS);
    child.once('disconnect', resolve).on('internalMessage', ({ cmd, step }: Message) => {
      if (cmd !== COMMAND) return;
      realTimers.clearTimeout(rollCall);
      if (step === 'flushed') resolve();
    });
    post(child, 'flush');
  });
}

export function flushClusterWorkers(): Promise<unknown> {
  return Promise.all(Object.values(cluster.workers ?? {}).map((worker) => flushWorker(worker!)));
}
