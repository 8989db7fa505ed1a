import { noteVainWait, waitedInVainMs } from '../export/vain-waits';
import { endOpenCalls } from '../capture/open-call';
import { type Stop, stopAll } from '../base/hooks';
import { realTimers } from '../base/real-timers';
import { warnOnce } from '../base/warn';
import { endAllBodies } from '../capture/unread-bodies';
import { atProcessEnd } from './process-end';
import { linkFlushes } from './workers';

const FLUSH_LIMIT_MS = 4000;
const SHORTEST_FLUSH_LIMIT_MS = 600;

export interface ExitTarget {
  /** Whether anything has been recorded since the last flush began. */
  readonly hasNews: boolean;
  /** How long the user's timeouts allow an export to take. */
  readonly patienceMs: number;
  flushOurs(): Promise<void>;
  /** Ends the exports that are under way. */
  hangUp(): void;
  /** Sends what is left and blocks meanwhile. A death by a signal has no exit code. */
  deliverLast(exitCode?: number): void;
}

/** Keeps the process alive until `work` has ended or the time is up, and for at least one turn of the loop. */
function within(limitMs: number, work: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = realTimers.setTimeout(() => resolve(), limitMs);
    void work.then(() => {
      realTimers.clearTimeout(timer);
      realTimers.setImmediate(() => resolve());
    });
  });
}

/** Flushes when the event loop drains, and at a signal. */
export function flushAtExit(target: ExitTarget, exitWaitMs: number): Stop {
  const workers = linkFlushes(() => target.flushOurs());
  const limitMs = (): number => Math.max(FLUSH_LIMIT_MS, target.patienceMs);
  let drainedBefore = false;
  let isDying = false;

  const unhook = atProcessEnd({
    async onDrain() {
      // The flush itself makes the loop drain again.
      if (drainedBefore && !target.hasNews) return;
      drainedBefore = true;
      endAllBodies();
      await within(Math.max(SHORTEST_FLUSH_LIMIT_MS, limitMs() - waitedInVainMs()), workers.flushProcess());
      // A signal that came meanwhile has a flush of its own.
      if (!isDying) target.hangUp();
    },
    async onHandledSignal() {
      const startedAt = realTimers.now();
      await within(limitMs(), workers.flushProcess());
      noteVainWait(realTimers.now() - startedAt);
    },
    async beforeDeath() {
      isDying = true;
      endOpenCalls();
      await within(limitMs(), workers.flushCluster());
      isDying = false;
    },
    onEnd(exitCode) {
      endOpenCalls();
      const deadline = realTimers.now() + exitWaitMs;
      const awaitThreads = workers.flushThreadsNow();
      target.deliverLast(exitCode);
      if (awaitThreads?.(deadline) === false)
        warnOnce(
          'At exit, a worker thread had not delivered its last calls. Await startApidepth().flush() in it.',
        );
    },
    afterListeners: (exitCode) => target.hasNews && target.deliverLast(exitCode),
  });
  return stopAll(unhook, workers.close);
}
