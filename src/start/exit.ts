import { noteVainWait, waitedInVainMs } from '../export/vain-waits';
import { endOpenCalls } from '../capture/open-call';
import { type Stop, stopAll } from '../base/hooks';
import { realTimers } from '../base/real-timers';
import { endAllBodies } from '../capture/unread-bodies';
import { atProcessEnd } from './process-end';
import { linkFlushes } from './workers';

const FLUSH_LIMIT_MS = 4000;
const SHORTEST_FLUSH_LIMIT_MS = 600;

export interface ExitTarget {
  /** Whether a span has ended since the last flush began. */
  readonly hasNewSpans: boolean;
  /** How long the user's timeouts allow an export to take. */
  readonly patienceMs: number;
  flushOurs(): Promise<void>;
  /** Ends the exports that are under way. */
  hangUp(): void;
  /** A death by a signal has no exit code. */
  reportUnsent(exitCode?: number): void;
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
export function flushAtExit(target: ExitTarget): Stop {
  const workers = linkFlushes(() => target.flushOurs());
  const limitMs = (): number => Math.max(FLUSH_LIMIT_MS, target.patienceMs);
  let drainedBefore = false;

  const unhook = atProcessEnd({
    async onDrain() {
      // The flush itself makes the loop drain again.
      if (drainedBefore && !target.hasNewSpans) return;
      drainedBefore = true;
      endAllBodies();
      await within(Math.max(SHORTEST_FLUSH_LIMIT_MS, limitMs() - waitedInVainMs()), workers.flushProcess());
      target.hangUp();
    },
    async onHandledSignal() {
      const startedAt = realTimers.now();
      await within(limitMs(), workers.flushProcess());
      noteVainWait(realTimers.now() - startedAt);
    },
    beforeDeath() {
      endOpenCalls();
      return within(limitMs(), workers.flushCluster());
    },
    onEnd(exitCode) {
      endOpenCalls();
      target.reportUnsent(exitCode);
    },
    afterListeners: (exitCode) => target.hasNewSpans && target.reportUnsent(exitCode),
  });
  return stopAll(unhook, workers.close);
}
