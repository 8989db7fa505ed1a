import { endpointName, reasonOf } from '../../../report/format';
import type { LoggedCall, Summary } from '../../../report/summary/summary';

/** A call, with a key that is the same in each update. */
export interface Call extends LoggedCall {
  readonly key: string;
}

export const vendorOf = ({ vendor, host }: LoggedCall): string => vendor ?? host ?? '';

export const hasFailed = ({ errorType }: LoggedCall): boolean => errorType !== undefined;

const keyedLogs = new WeakMap<Summary, readonly Call[]>();

export function callsOf(summary: Summary): readonly Call[] {
  const twins = new Map<string, number>();
  const calls =
    keyedLogs.get(summary) ??
    (summary.log ?? []).map((call) => {
      // Without the route and the line, which may follow in a later update.
      const traits = `${call.startedAt} ${call.durationMs} ${vendorOf(call)} ${endpointName(call)}`;
      twins.set(traits, (twins.get(traits) ?? 0) + 1);
      return { ...call, key: `${traits} ${twins.get(traits)}` };
    });
  keyedLogs.set(summary, calls);
  return calls;
}

/** Of vendors and other hosts, whether or not the log still has them. */
export const countOfAllCalls = ({ calls, hosts = [] }: Summary): number =>
  hosts.reduce((sum, host) => sum + host.calls, calls);

/** Such as `200`, `503 server error`, `429 insufficient_quota` or `ENOTFOUND`. */
export function statusOf(call: LoggedCall): string {
  const { status, outcome, code } = reasonOf(call);
  const words = (hasFailed(call) || outcome === 'cancelled') && outcome.replace('_', ' ');
  return [status, code === undefined || code === outcome ? words : code].filter(Boolean).join(' ');
}

export function clockTime(at: number): string {
  const time = new Date(at);
  return `${time.toTimeString().slice(0, 8)}.${String(time.getMilliseconds()).padStart(3, '0')}`;
}
