import { endpointName, formatMs, plural } from '../../../report/format';
import { callButton, callRow, statusMark } from '../calls/detail';
import { type Call, clockTime, vendorOf } from '../calls/log';
import { type Child, h, withAttributes } from '../dom';
import { stackedBar } from '../marks';
import { phaseKey, phaseParts } from '../phases';
import { firstRows } from '../table';
import { endOf, type Request } from './requests';

const CALLS_AT_FIRST = 50;
const TICKS = [0, 0.25, 0.5, 0.75, 1];
/** Shares of the time line, from which a gap is drawn and has room for its length. */
const [MIN_GAP, MIN_LABELLED_GAP] = [0.02, 0.1];

/** Each call, with how long before its start no call was open. */
function withGaps({ calls, startedAt }: Request): { call: Call; gapMs: number }[] {
  let busyUntil = startedAt;
  return calls.map((call) => {
    const gapMs = Math.max(0, call.startedAt - busyUntil);
    busyUntil = Math.max(busyUntil, endOf(call));
    return { call, gapMs };
  });
}

function step(call: Call, gapMs: number, { startedAt, spanMs }: Request): HTMLElement {
  const placed = (element: HTMLElement, from: number, ms: number): HTMLElement =>
    withAttributes(element, {
      style: `left: ${(100 * (from - startedAt)) / spanMs}%; width: ${(100 * ms) / spanMs}%;`,
    });
  const gap = withAttributes(h('span.gap', gapMs > MIN_LABELLED_GAP * spanMs && formatMs(gapMs)), {
    title: `A gap of ${formatMs(gapMs)}`,
  });
  const row = h(
    'li',
    callButton(call, h('small', vendorOf(call)), ' ', h('code', endpointName(call))),
    statusMark(call),
    h('span.length', formatMs(call.durationMs)),
    h(
      'span.track',
      gapMs > MIN_GAP * spanMs && placed(gap, call.startedAt - gapMs, gapMs),
      placed(stackedBar(phaseParts(call.timeMs)), call.startedAt, call.durationMs),
    ),
  );
  return callRow(call, row);
}

export function waterfall(request: Request): Child[] {
  const { calls, startedAt, spanMs, mayLackCalls } = request;
  const steps = withGaps(request);
  const idleMs = steps.reduce((sum, { gapMs }) => sum + gapMs, 0);
  const [shown, more] = firstRows('waterfall', steps, CALLS_AT_FIRST);
  const story = [
    `This request made ${plural(calls.length, 'call')} in ${formatMs(spanMs)}, from ${clockTime(startedAt)}.`,
    idleMs > MIN_GAP * spanMs && `For ${formatMs(idleMs)} of that time, it waited for no vendor.`,
    mayLackCalls && 'Some of its calls may no longer be kept.',
  ];
  const ticks = TICKS.map((share) => h('span', share ? formatMs(share * spanMs) : '0'));
  return [
    h('p.muted', story.filter(Boolean).join(' ')),
    h(
      'ul.waterfall',
      withAttributes(h('li.axis', h('span.track', ...ticks)), { 'aria-hidden': 'true' }),
      ...shown.map(({ call, gapMs }) => step(call, gapMs, request)),
    ),
    more,
    phaseKey(calls),
  ];
}
