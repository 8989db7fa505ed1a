// On a busy machine a process is held up through no work of its own. This tells for how long.
import fs from 'node:fs';

// Taken now, so that an application's stubs and spies never see these calls.
const { readFileSync } = fs;
const cpuUsage = process.cpuUsage.bind(process);

/** Linux counts how long each thread has been ready to run without a CPU. NaN where it does not say. */
function runQueueMs(): number {
  try {
    const [, waitedNs, timesRun] = readFileSync('/proc/thread-self/schedstat', 'utf8').split(' ').map(Number);
    return timesRun ? Number(waitedNs) / 1e6 : NaN;
  } catch {
    return NaN;
  }
}

let hasRunQueue: boolean | undefined;

/**
 * A total that grows while this thread waits for a CPU. `awakeMs` is the total time in which the event loop was not
 * idle. Other systems do not tell such a wait from synchronous I/O, so there all time off the CPU counts as one.
 */
export function cpuWaitMs(awakeMs: number): number {
  hasRunQueue ??= process.platform === 'linux' && runQueueMs() >= 0;
  if (hasRunQueue) return runQueueMs();
  const { user, system } = cpuUsage();
  return awakeMs - (user + system) / 1000;
}
