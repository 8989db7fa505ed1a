import { endpointName } from '../../../report/format';
import type { Place } from '../place';
import { type Call, hasFailed, statusOf, vendorOf } from './log';

export const NEWEST_FIRST = '-Time';

const SORT_VALUES = new Map<string, (call: Call) => number | string>([
  ['Time', ({ startedAt }) => startedAt],
  ['Vendor', vendorOf],
  ['Endpoint', endpointName],
  ['Status', (call) => `${Number(hasFailed(call))} ${statusOf(call)}`],
  ['Duration', ({ durationMs }) => durationMs],
  ['Cost', ({ costUsd }) => costUsd ?? -1],
  ['Called from', ({ source, route }) => source ?? route ?? ''],
]);

function hasWords(call: Call, words: readonly string[]): boolean {
  const { errorType, requestId, route, source } = call;
  const text = [vendorOf(call), endpointName(call), statusOf(call), errorType, requestId, route, source]
    .join(' ')
    .toLowerCase();
  return words.every((word) => text.includes(word));
}

/** The calls that pass the filters of `place`, in its order. Among equals, the newest comes first. */
export function selectCalls(calls: readonly Call[], place: Place): Call[] {
  const { vendor, endpoints = [], outcome, text, sort = NEWEST_FIRST } = place;
  const words = text?.toLowerCase().match(/\S+/g);
  const valueOf = SORT_VALUES.get(sort.replace('-', ''));
  const direction = sort.startsWith('-') ? -1 : 1;
  return calls
    .filter(
      (call) =>
        (!vendor || vendor === vendorOf(call)) &&
        (!outcome || (outcome === 'failed' ? hasFailed(call) : outcome === call.outcome)) &&
        (['route', 'source', 'model'] as const).every((name) => !place[name] || place[name] === call[name]) &&
        (endpoints.length === 0 || endpoints.includes(endpointName(call))) &&
        (!words || hasWords(call, words)),
    )
    .map((call) => ({ call, value: valueOf?.(call) ?? 0 }))
    .sort(
      (a, b) =>
        direction * (Number(a.value > b.value) - Number(a.value < b.value)) ||
        b.call.startedAt - a.call.startedAt,
    )
    .map(({ call }) => call);
}
