import { formatMs, formatShare, plural } from '../format';
import { addPhases, noTime, type PhaseTimes, totalTime } from '../summary/phases';
import { MIN_CALLS, MIN_EVENTS, ofAllCalls, type Rule } from './rule';

const MIN_RECONNECT_SHARE = 0.5;
const NOTICEABLE_QUEUE_MS = 5;
const MIN_QUEUE_SHARE = 0.1;
const MOST_OF_THE_TIME = 0.6;
/** Start-up and garbage collection cause shorter stalls in any application, so those must add up. */
const STALL = { longMs: 250, repeatedMs: 80, repeatedShare: 0.25 };

export const connectionsNotReused: Rule = () => {
  // Cold starts that began after another call had ended, so a connection could have been waiting.
  let reconnects = 0;
  let timedHandshakes = 0;
  let firstEnd = Infinity;
  return {
    onCall({ coldStart, startTime, durationMs, timing }) {
      if (coldStart && startTime >= firstEnd) reconnects++;
      firstEnd = Math.min(firstEnd, startTime + durationMs);
      if ((timing.tcpMs ?? timing.tlsMs) !== undefined) timedHandshakes++;
    },
    messages(vendor) {
      if (vendor.calls < MIN_CALLS || reconnects < MIN_RECONNECT_SHARE * vendor.calls) return [];
      const { connect } = vendor.timeMs;
      const cost =
        timedHandshakes === 0
          ? ''
          : ` Handshakes cost ${formatMs(connect / timedHandshakes)} each, ${formatMs(connect)} in all ` +
            `(${formatShare(connect, totalTime(vendor.timeMs))} of the time).`;
      return [
        `Connections are not being reused: ${ofAllCalls(vendor.coldStarts, vendor)} opened a new one.${cost} ` +
          'Share one client, with keep-alive on.',
      ];
    },
  };
};

export const poolWait: Rule = () => {
  let queued = 0;
  return {
    onCall(_call, { queue }) {
      if (queue >= NOTICEABLE_QUEUE_MS) queued++;
    },
    messages(vendor) {
      const { queue } = vendor.timeMs;
      const total = totalTime(vendor.timeMs);
      if (vendor.calls < MIN_CALLS || queued < MIN_EVENTS || queue < MIN_QUEUE_SHARE * total) return [];
      return [
        `${ofAllCalls(queued, vendor)} waited for a pooled socket, ${formatMs(queue / queued)} on average ` +
          `(${formatShare(queue, total)} of the time). Raise the pool's limit, or make fewer calls at once.`,
      ];
    },
  };
};

export const ownStall: Rule = () => {
  let stalled = 0;
  let longest = { ms: 0, endpoint: '' };
  return {
    onCall({ durationMs }, { stall }, endpoint) {
      if (stall < STALL.repeatedMs || stall <= durationMs / 2) return;
      stalled++;
      if (stall > longest.ms) longest = { ms: stall, endpoint };
    },
    messages(vendor) {
      const addsUp =
        stalled >= MIN_EVENTS && vendor.timeMs.stall >= STALL.repeatedShare * totalTime(vendor.timeMs);
      if (longest.ms < STALL.longMs && !addsUp) return [];
      return [
        `The application's own event loop was blocked for most of ${ofAllCalls(stalled, vendor)}, up to ` +
          `${formatMs(longest.ms)} during ${longest.endpoint}. Find the synchronous work with node --cpu-prof.`,
      ];
    },
  };
};

/** Judges by the calls on which the vendor reported its own time. */
export function timeSpent(whose: string, part: (times: PhaseTimes) => number): Rule {
  return () => {
    let calls = 0;
    const times = noTime();
    return {
      onCall({ timing }, phases) {
        if (timing.serverMs === undefined) return;
        calls++;
        addPhases(times, phases);
      },
      messages(vendor) {
        const total = totalTime(times);
        const spent = part(times);
        if (calls < MIN_CALLS || calls < vendor.calls / 2 || spent <= MOST_OF_THE_TIME * total) return [];
        return [
          `Most of the time is ${whose}: ${formatMs(spent / calls)} of an average ${formatMs(total / calls)} ` +
            `(${formatShare(spent, total)}), as reported on ${plural(calls, 'call')}.`,
        ];
      },
    };
  };
}
