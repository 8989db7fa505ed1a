// The call that is open, beside the list or the waterfall.
import { endpointName, formatCount, formatMs, formatUsd } from '../../../report/format';
import { button, byId, type Child, h, keyed, onPress, render, withAttributes } from '../dom';
import { key, stackedBar } from '../marks';
import { phaseParts } from '../phases';
import { link } from '../place';
import { type Call, clockTime, hasFailed, statusOf, vendorOf } from './log';

const WHY_UNPRICED = {
  price: 'The model\'s price is not known. Add it to the option "prices".',
  usage: 'The reply gave no token counts. For a stream, set stream_options.include_usage.',
};

/** Held here, because the log may drop it. */
let open: Call | undefined;
let copyResult = '';

export const isOpen = (call: Call): boolean => call.key === open?.key;

export const statusMark = (call: Call): HTMLElement =>
  h(hasFailed(call) ? 'span.bad' : 'span.muted', statusOf(call));

/** Makes `row` open the call. The keyboard reaches it by the `button.call` inside. */
export function callRow(call: Call, row: HTMLElement): HTMLElement {
  row.classList.add('row');
  row.classList.toggle('open', isOpen(call));
  return onPress(keyed(call.key, row), () => {
    [open, copyResult] = [call, ''];
    showOpenCall([]);
    byId('call').focus();
  });
}

export const callButton = (call: Call, ...children: Child[]): HTMLElement =>
  withAttributes(h('button.call', ...children), { 'aria-expanded': String(isOpen(call)) });

export function closeCall(): void {
  if (byId('call').contains(document.activeElement))
    document.querySelector<HTMLElement>('.open button.call')?.focus();
  open = undefined;
}

async function copy(requestId: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(requestId);
    copyResult = 'Copied.';
  } catch {
    getSelection()?.selectAllChildren(byId('request-id'));
    copyResult = 'The browser refused. The id is selected for you to copy.';
  }
  showOpenCall([]);
}

function requestIdLine(requestId: string): HTMLElement {
  return h(
    'div.copy',
    withAttributes(h('code', requestId), { id: 'request-id' }),
    withAttributes(
      button('Copy', () => void copy(requestId)),
      { 'aria-label': 'Copy the request id' },
    ),
    withAttributes(h('small', copyResult), { role: 'status' }),
  );
}

function describeTokens(total: number | undefined, parts: Record<string, number | undefined>): Child {
  const named = Object.entries(parts).flatMap(([name, count]) =>
    count ? `${formatCount(count)} ${name}` : [],
  );
  return total !== undefined && formatCount(total) + (named.length > 0 ? ` (${named.join(', ')})` : '');
}

function factsOf(call: Call): Record<string, Child> {
  const { requestId, tokens = {}, costUsd, unpriced, route, source, inbound } = call;
  const phases = phaseParts(call.timeMs);
  return {
    'Request id': requestId ? requestIdLine(requestId) : h('span.muted', 'None was seen'),
    Status: statusOf(call) && statusMark(call),
    Outcome: call.outcome.replace('_', ' ') + (call.longPoll ? ', a long poll' : ''),
    Started: `${new Date(call.startedAt).toLocaleDateString('sv')} ${clockTime(call.startedAt)}`,
    Duration: h('div', formatMs(call.durationMs), stackedBar(phases), key(phases)),
    'Tokens in': describeTokens(tokens.input, {
      'read from the cache': tokens.cacheRead,
      'written to the cache': tokens.cacheWrite,
    }),
    'Tokens out': describeTokens(tokens.output, { 'of reasoning': tokens.reasoning }),
    Cost: costUsd === undefined ? unpriced && WHY_UNPRICED[unpriced] : `about ${formatUsd(costUsd)}`,
    Route: route && h('code', route),
    Line: source && h('code', source),
    Request: inbound && link({ view: 'routes', route, request: inbound }, 'a', 'Show its waterfall ›'),
  };
}

export function showOpenCall(calls: readonly Call[]): void {
  open = calls.find(isOpen) ?? open;
  byId('call').hidden = !open;
  if (!open) return;
  const facts = Object.entries(factsOf(open)).flatMap(([name, value]) =>
    value ? keyed(name, h('div', h('dt', name), h('dd', value))) : [],
  );
  const title = h('h2', h('small', vendorOf(open)), h('code', endpointName(open)));
  render('call', title, h('dl', ...facts), button('Close', closeCall));
}

/** The arrow keys go from one call to the next. */
export function stepThroughCalls(event: KeyboardEvent): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const buttons = Array.from(document.querySelectorAll<HTMLElement>('button.call'));
  const index = buttons.findIndex((each) => each === event.target);
  if (!step || index < 0) return;
  event.preventDefault();
  buttons[index + step]?.focus();
}
