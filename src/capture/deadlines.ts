// Tells a deadline from a deliberate abort. Many clients give no reason, or drop the one that they were given,
// but every deadline is a timer, and the abort happens while that timer runs.
import { executionAsyncResource } from 'node:async_hooks';
import { realTimers } from '../base/real-timers';

export interface FiredTimer {
  /** When it was set, or last refreshed. */
  readonly setAt: number;
  readonly firedAt: number;
  readonly repeats: boolean;
}

export type Period = readonly [from: number, to: number];

/** The moments at which a client sets a deadline for a call. */
export interface CallMoments {
  /** From its start to the end of the code that made it. */
  readonly made: Period;
  /** Each is a last sign of life, after which an idle timer would be set. */
  readonly silentSince: readonly Period[];
}

interface NodeTimer {
  readonly _idleStart?: unknown;
  readonly _repeat?: unknown;
}

/** A shorter timer only puts an abort off. */
const MIN_DEADLINE_MS = 15;
const MIN_SLACK_MS = 10;
/** As parts of the timer's length: how late it may be set, and how much of a shared deadline a call must get. */
const SLACK_SHARE = 0.1;
const FAIR_SHARE = 0.1;

let lingering: FiredTimer | undefined;

/** Timers keep their start by a clock of their own, which only a new timer shows. */
function timerClock(): number {
  const probe = realTimers.setTimeout(() => {}, 1);
  realTimers.clearTimeout(probe);
  return Number((probe as NodeTimer)._idleStart);
}

/** The timer on whose behalf the present code runs. */
export function firedTimer(): FiredTimer | undefined {
  const { _idleStart: start, _repeat: repeat } = executionAsyncResource() as NodeTimer;
  if (typeof start !== 'number') return lingering;
  const firedAt = realTimers.now();
  return { setAt: firedAt - (timerClock() - start), firedAt, repeats: Boolean(repeat) };
}

/** Lets `timer` stand behind the promise callbacks that follow it, in which some clients obey a signal. */
export function linger(timer: FiredTimer): void {
  if (!lingering) void Promise.resolve().then(() => realTimers.nextTick(() => (lingering = undefined)));
  lingering = timer;
}

/** A timer that was set at any other moment, as a debounce is, measured something else than this call. */
export function isDeadline(
  { setAt, firedAt, repeats }: FiredTimer,
  { made, silentSince }: CallMoments,
): boolean {
  const lengthMs = firedAt - setAt;
  if (lengthMs < MIN_DEADLINE_MS) return false;
  const slackMs = Math.max(MIN_SLACK_MS, lengthMs * SLACK_SHARE);
  const setIn = ([from, to]: Period): boolean => setAt >= from - slackMs && setAt <= to + slackMs;
  if (setIn(made)) return true;
  // An interval starts anew all the time, and so meets any moment by chance.
  if (repeats) return false;
  return setAt < made[0] ? firedAt - made[0] >= lengthMs * FAIR_SHARE : silentSince.some(setIn);
}
