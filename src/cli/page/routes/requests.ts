import type { Summary } from '../../../report/summary/summary';
import { type Call, callsOf, countOfAllCalls } from '../calls/log';

const LATEST_CALLS = 1000;

/** What the log has of one inbound request. */
export interface Request {
  readonly id: string;
  readonly route?: string;
  /** The earliest first. */
  readonly calls: readonly Call[];
  readonly startedAt: number;
  /** From the start of its first call to the end of its last. */
  readonly spanMs: number;
  /** The log may have dropped some of its calls. */
  readonly mayLackCalls: boolean;
}

export const endOf = ({ startedAt, durationMs }: Call): number => startedAt + durationMs;

/** The earliest first. */
export function requestsOf(summary: Summary): Request[] {
  const log = callsOf(summary).toSorted((a, b) => a.startedAt - b.startedAt);
  const byRequest = new Map<string, Call[]>();
  for (const call of log) {
    if (call.inbound === undefined) continue;
    const calls = byRequest.get(call.inbound) ?? [];
    byRequest.set(call.inbound, calls);
    calls.push(call);
  }
  const requests = Array.from(byRequest, ([id, calls]) => {
    const startedAt = calls[0]?.startedAt ?? 0;
    const spanMs = Math.max(...calls.map(endOf)) - startedAt;
    return { id, route: calls.findLast(({ route }) => route)?.route, calls, startedAt, spanMs };
  });
  // A request that was under way when the latest calls begin has lost its first ones.
  const hasDropped = countOfAllCalls(summary) > log.length;
  const keptFrom = hasDropped ? (log.at(-LATEST_CALLS)?.startedAt ?? Infinity) : -Infinity;
  const longestMs = new Map(
    requests.toSorted((a, b) => a.spanMs - b.spanMs).map((each) => [each.route, each.spanMs]),
  );
  return requests.map((request) => ({
    ...request,
    mayLackCalls: request.startedAt < keptFrom + (longestMs.get(request.route) ?? 0),
  }));
}
