import { performance } from 'node:perf_hooks';
import { realTimers } from '../../base/real-timers';

/** A sleep shows as an idle event loop, or, on a busy server, only as time gone by. */
const PAUSE = { idleMs: 4, elapsedMs: 50 };
/** A queue passes an answer on through a few timers of its own. */
const IDLE_MS_OF_QUEUE = 8;

const { nodeTiming } = performance;

export interface Moment {
  readonly ms: number;
  readonly idleMs: number;
}

export const thisMoment = (): Moment => ({ ms: realTimers.now(), idleMs: nodeTiming.idleTime });

/** Whether the application may have slept between the two. */
export function isPause(from: Moment, to: Moment, isQueued: boolean): boolean {
  const idleMs = to.idleMs - from.idleMs - (isQueued ? IDLE_MS_OF_QUEUE : 0);
  return to.ms - from.ms >= PAUSE.elapsedMs || idleMs >= PAUSE.idleMs;
}
