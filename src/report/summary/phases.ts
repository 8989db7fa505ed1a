import type { VendorCall } from '../../base/vendor-call';
import type { Phase } from './summary';

export type PhaseTimes = Record<Phase, number>;

export function noTime(): PhaseTimes {
  return { stall: 0, queue: 0, connect: 0, vendor: 0, network: 0, wait: 0, download: 0 };
}

export function totalTime(times: Readonly<Partial<PhaseTimes>>): number {
  return Object.values(times).reduce((sum, ms) => sum + ms, 0);
}

/** The queue and the handshake are measured without stalls, and the vendor's own time by its own clock. */
const STRETCHED_BY_A_STALL: readonly Phase[] = ['network', 'wait', 'download'];

/** Shares out a call's duration. The parts add up to it, even if the vendor claims more time than passed. */
export function phasesOf({ timing, durationMs }: VendorCall): PhaseTimes {
  const times = noTime();
  let left = Math.min(timing.ttfbMs ?? durationMs, durationMs);
  times.download = durationMs - left;
  const take = (phase: Phase, ms: number): void => {
    times[phase] = Math.min(ms, left);
    left -= times[phase];
  };
  take('queue', timing.queueMs ?? 0);
  take('connect', (timing.dnsMs ?? 0) + (timing.tcpMs ?? 0) + (timing.tlsMs ?? 0));
  take('vendor', timing.serverMs ?? 0);
  take(timing.serverMs === undefined ? 'wait' : 'network', left);
  if (timing.stallMs) takeOutStall(times, timing.stallMs);
  return times;
}

/** A stall lengthens the phase in which it falls, so the longest phases give it back first. */
function takeOutStall(times: PhaseTimes, stallMs: number): void {
  for (const phase of STRETCHED_BY_A_STALL.toSorted((a, b) => times[b] - times[a])) {
    const taken = Math.min(times[phase], stallMs - times.stall);
    times[phase] -= taken;
    times.stall += taken;
  }
}

export function addPhases(sums: PhaseTimes, times: Readonly<PhaseTimes>): void {
  for (const phase of Object.keys(times) as Phase[]) sums[phase] += times[phase];
}
