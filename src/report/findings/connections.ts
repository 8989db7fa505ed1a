import type { ObservedCall } from '../../facts/call-notes';
import { formatMs, formatShare } from '../format';
import { totalTime } from '../summary/phases';
import { MIN_CALLS, MIN_EVENTS, ofAllCalls, type Rule } from './rule';

const KEPT_ENDS = 256;
/** Clients and servers close an idle connection after 3 to 5 s, whatever the application does. */
const SURELY_KEPT_ALIVE_MS = 2000;
/** AWS's SDK opens an HTTP/2 session for each call to these, also from one shared client. */
const NEVER_REUSED = /^aws-(?:bedrock|kinesis)$/;
const NOTICEABLE_QUEUE_MS = 20;
const MIN_QUEUE_SHARE = 0.1;
/** Of a start time, which is in whole milliseconds. */
const CLOCK_SLACK_MS = 1;

interface End {
  readonly at: number;
  readonly origin: string;
}

const originOf = ({ address, port, tenant }: ObservedCall): string => `${address} ${port} ${tenant}`;

function keepEnd(ends: End[], call: ObservedCall): void {
  if (ends.push({ at: call.startTime + call.durationMs, origin: originOf(call) }) > KEPT_ENDS) ends.shift();
}

/** Counts the calls that opened a connection although an earlier call had just left one to the same host. */
export const connectionsNotReused: Rule = () => {
  const idle: End[] = [];
  let reconnects = 0;
  let timedHandshakes = 0;
  return {
    onCall(call) {
      const { coldStart, startTime, timing } = call;
      const origin = originOf(call);
      const index = idle.findIndex(
        (end) =>
          end.at <= startTime + CLOCK_SLACK_MS &&
          end.at > startTime - SURELY_KEPT_ALIVE_MS &&
          end.origin === origin,
      );
      if (index >= 0) idle.splice(index, 1);
      if (index >= 0 && coldStart) reconnects++;
      // A client drops the connection of a call that it gives up, and many do so at the last event of a stream.
      if (call.outcome === 'success' && !call.streamed) keepEnd(idle, call);
      if ((timing.tcpMs ?? timing.tlsMs) !== undefined && !call.longPoll) timedHandshakes++;
    },
    claims(vendor) {
      if (vendor.calls < MIN_CALLS || reconnects <= vendor.calls / 2 || NEVER_REUSED.test(vendor.name))
        return [];
      const { connect } = vendor.timeMs;
      const cost =
        timedHandshakes === 0
          ? ''
          : ` Handshakes cost ${formatMs(connect / timedHandshakes)} each, ${formatMs(connect)} in all ` +
            `(${formatShare(connect, totalTime(vendor.timeMs))} of the time).`;
      const message =
        `Connections are not being reused: ${ofAllCalls(vendor.coldStarts, vendor)} opened a new one.${cost} ` +
        'Share one client, with keep-alive on.';
      return [{ message }];
    },
  };
};

/** A wait is for a full pool only if it ended as another call did. Any other is the client's or the CPU's. */
export const poolWait: Rule = () => {
  const ends: End[] = [];
  let queued = 0;
  let queuedMs = 0;
  return {
    onCall(call, { queue, stall }) {
      if (queue >= NOTICEABLE_QUEUE_MS) {
        const origin = originOf(call);
        const [from, to] = [call.startTime + queue / 2, call.startTime + queue + stall + NOTICEABLE_QUEUE_MS];
        if (ends.some((end) => end.at >= from && end.at <= to && end.origin === origin)) {
          queued++;
          queuedMs += queue;
        }
      }
      keepEnd(ends, call);
    },
    claims(vendor) {
      const total = totalTime(vendor.timeMs);
      if (vendor.calls < MIN_CALLS || queued < MIN_EVENTS || queuedMs < MIN_QUEUE_SHARE * total) return [];
      const message =
        `${ofAllCalls(queued, vendor)} waited for a free connection, ${formatMs(queuedMs / queued)} on average ` +
        `(${formatShare(queuedMs, total)} of the time). Raise the pool's limit, or make fewer calls at once.`;
      return [{ message }];
    },
  };
};
