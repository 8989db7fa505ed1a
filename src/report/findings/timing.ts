import { formatMs, formatShare, plural } from '../format';
import { addPhases, noTime, type PhaseTimes, totalTime } from '../summary/phases';
import { MIN_CALLS, MIN_EVENTS, ofAllCalls, type Rule } from './rule';

const MOST_OF_THE_TIME = 0.6;
/** Start-up and garbage collection cause shorter stalls in any application, so those must add up. */
const STALL = { longMs: 250, repeatedMs: 80, repeatedShare: 0.25 };

export const ownStall: Rule = () => {
  let stalled = 0;
  let longest = { ms: 0, endpoint: '' };
  return {
    onCall({ durationMs }, { stall }, endpoint) {
      if (stall < STALL.repeatedMs || stall <= durationMs / 2) return;
      stalled++;
      if (stall > longest.ms) longest = { ms: stall, endpoint };
    },
    claims(vendor) {
      const addsUp =
        stalled >= MIN_EVENTS && vendor.timeMs.stall >= STALL.repeatedShare * totalTime(vendor.timeMs);
      if (longest.ms < STALL.longMs && !addsUp) return [];
      const message =
        `Your application's event loop was blocked for most of ${ofAllCalls(stalled, vendor)}, up to ` +
        `${formatMs(longest.ms)} during ${longest.endpoint}. Find the synchronous work with node --cpu-prof.`;
      return [{ message }];
    },
  };
};

/** Judges by the calls on which the vendor reported its own time. */
export function timeSpent(where: string, part: (times: PhaseTimes) => number): Rule {
  return () => {
    let calls = 0;
    const times = noTime();
    return {
      onCall({ timing, longPoll }, phases) {
        if (timing.serverMs === undefined || longPoll) return;
        calls++;
        addPhases(times, phases);
      },
      claims(vendor) {
        const total = totalTime(times);
        const spent = part(times);
        if (calls < MIN_CALLS || calls < vendor.calls / 2 || spent <= MOST_OF_THE_TIME * total) return [];
        const message =
          `Most of the time is spent ${where}: ${formatMs(spent / calls)} of an average ${formatMs(total / calls)} ` +
          `(${formatShare(spent, total)}), by the vendor's own timing of ${plural(calls, 'call')}.`;
        return [{ message }];
      },
    };
  };
}
