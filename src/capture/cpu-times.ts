// On a busy machine a process is held up through no work of its own. This tells how much of a block was its own.
import fs from 'node:fs';

/** Totals of this thread. NaN where the system does not say. */
interface SchedulerTimes {
  readonly ranMs: number;
  /** Ready to run, but without a CPU. */
  readonly waitedMs: number;
}

export interface CpuTimes extends SchedulerTimes {
  /** On a CPU, in all threads. */
  readonly processMs: number;
}

// Taken now, so that an application's stubs and spies never see these calls.
const { readFileSync } = fs;
const cpuUsage = process.cpuUsage.bind(process);

/** The thread also waits for V8's helper threads, which are kept from a CPU about as long as it is. */
const WAIT_FACTOR = 2;
const MAX_SCHEDULER_AGE_MS = 250;

function schedulerTimes(): SchedulerTimes {
  try {
    const [ranNs, waitedNs, timesRun] = readFileSync('/proc/thread-self/schedstat', 'utf8').split(' ');
    if (Number(timesRun) > 0) return { ranMs: Number(ranNs) / 1e6, waitedMs: Number(waitedNs) / 1e6 };
  } catch {
    // There is no such file, or it may not be read.
  }
  return { ranMs: NaN, waitedMs: NaN };
}

let hasSchedulerTimes: boolean | undefined;
let lastScheduler = { times: { ranMs: NaN, waitedMs: NaN }, at: -Infinity };

/** The scheduler's times are dear to read, so older ones serve as the start of a block. They then show less of it. */
export function readCpuTimes(now: number, endsBlock: boolean): CpuTimes {
  hasSchedulerTimes ??= process.platform === 'linux' && schedulerTimes().waitedMs >= 0;
  if (hasSchedulerTimes && (endsBlock || now - lastScheduler.at > MAX_SCHEDULER_AGE_MS))
    lastScheduler = { times: schedulerTimes(), at: now };
  const { user, system } = cpuUsage();
  return { ...lastScheduler.times, processMs: (user + system) / 1000 };
}

/** Of a block between two readings: its time on the CPU, and in synchronous I/O as far as that is certain. */
export function ownShare(blockMs: number, before: CpuTimes, after: CpuTimes): number {
  const ranMs = Math.min(after.ranMs - before.ranMs || Infinity, after.processMs - before.processMs);
  const notWaitingMs = blockMs - WAIT_FACTOR * (after.waitedMs - before.waitedMs);
  return Math.min(1, Math.max(ranMs || 0, notWaitingMs || 0) / blockMs);
}
