// On a busy machine a process is held up through no work of its own. This tells how much of a block was its own.
import fs from 'node:fs';

/** Totals of this thread. */
export interface CpuTimes {
  readonly ranMs: number;
  /** Ready to run, but without a CPU. NaN where the system does not say. */
  readonly waitedMs: number;
}

// Taken now, so that an application's stubs and spies never see these calls.
const { readFileSync } = fs;
const cpuUsage = process.cpuUsage.bind(process);

/** The thread also waits for V8's helper threads, which are kept from a CPU about as long as it is. */
const WAIT_FACTOR = 2;

function schedulerTimes(): CpuTimes {
  try {
    const [ranNs, waitedNs, timesRun] = readFileSync('/proc/thread-self/schedstat', 'utf8').split(' ');
    if (Number(timesRun) > 0) return { ranMs: Number(ranNs) / 1e6, waitedMs: Number(waitedNs) / 1e6 };
  } catch {
    // There is no such file, or it may not be read.
  }
  return { ranMs: NaN, waitedMs: NaN };
}

let hasSchedulerTimes: boolean | undefined;

export function readCpuTimes(): CpuTimes {
  hasSchedulerTimes ??= process.platform === 'linux' && schedulerTimes().waitedMs >= 0;
  if (hasSchedulerTimes) return schedulerTimes();
  const { user, system } = cpuUsage();
  return { ranMs: (user + system) / 1000, waitedMs: NaN };
}

/** Of a block between two readings: its time on the CPU, and in synchronous I/O as far as that is certain. */
export function ownShare(blockMs: number, before: CpuTimes, after: CpuTimes): number {
  const ranMs = after.ranMs - before.ranMs;
  const notWaitingMs = blockMs - WAIT_FACTOR * (after.waitedMs - before.waitedMs);
  return Math.min(1, Math.max(ranMs || 0, notWaitingMs || 0) / blockMs);
}
