import { realTimers } from '../base/real-timers';

const JUST_NOW_MS = 200;

let last = { from: 0, to: -Infinity };

/** Notes that a wait for a backend, which kept the process alive, has come to nothing. */
export function noteVainWait(durationMs: number): void {
  const to = realTimers.now();
  const from = to - durationMs;
  // Waits that overlap or follow each other count as one.
  last = { from: from - last.to < JUST_NOW_MS ? Math.min(from, last.from) : from, to };
}

/** How long a dead backend may have been all that kept the process alive until now. */
export function waitedInVainMs(): number {
  const now = realTimers.now();
  return now - last.to < JUST_NOW_MS ? now - last.from : 0;
}
