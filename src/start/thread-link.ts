import { BroadcastChannel, isMainThread } from 'node:worker_threads';
import { realTimers } from '../base/real-timers';
import { PACKAGE_NAME } from '../base/version';

// A worker may have been terminated, or be blocked, so only those that answer in this time are awaited.
export const ROLL_CALL_MS = 150;

type Message = 'started' | 'flush' | 'flushing' | 'flushed';

export interface ThreadLink {
  /** In the main thread, has the workers flush. Elsewhere it does nothing. */
  flushWorkers(): Promise<void>;
  close(): void;
}

/** Worker threads hear no signal, and end with the main thread. This lets it ask them to flush first. */
export function linkThreads(flush: () => Promise<void>): ThreadLink {
  const channel = new BroadcastChannel(`${PACKAGE_NAME}:exit`);
  channel.unref();
  let open = true;
  const post = (message: Message): void => {
    if (open) channel.postMessage(message);
  };
  let anyWorker = false;
  let flushing = 0;
  const waiting: (() => void)[] = [];

  function hearInMainThread(message: Message): void {
    anyWorker = true;
    if (message === 'flushing') flushing++;
    if (message === 'flushed' && --flushing === 0) for (const resolve of waiting.splice(0)) resolve();
  }

  function hearInWorker(message: Message): void {
    if (message !== 'flush') return;
    post('flushing');
    void flush().then(() => post('flushed'));
  }

  channel.onmessage = (event) =>
    (isMainThread ? hearInMainThread : hearInWorker)((event as { data: Message }).data);
  if (!isMainThread) post('started');

  return {
    async flushWorkers() {
      if (!anyWorker) return;
      post('flush');
      await new Promise<void>((resolve) => realTimers.setTimeout(resolve, ROLL_CALL_MS));
      if (flushing > 0) await new Promise<void>((resolve) => waiting.push(resolve));
    },
    close() {
      open = false;
      channel.close();
    },
  };
}
