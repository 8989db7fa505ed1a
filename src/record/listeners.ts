// How listeners hear of calls, whichever recorder or copy of this package takes them.
import { channel } from 'node:diagnostics_channel';
import { contained } from '../base/contain';
import { FINISHED_CALLS, STARTED_CALLS } from '../base/global-keys';
import type { CallNotes, ObservedCall } from '../facts/call-notes';
import type { CallStart } from '../facts/describe-call';
import type { VendorCall } from '../base/vendor-call';

type FinishListener = (call: VendorCall) => void;

/** Published on the caller's own stack. */
export interface StartedCall {
  readonly start: CallStart;
  /** The listener runs just after the finished call has been published. */
  readonly onFinish: (listener: FinishListener) => void;
}

const startedCalls = channel(STARTED_CALLS);
const finishedCalls = channel(FINISHED_CALLS);
const finishListeners = new WeakMap<CallNotes, FinishListener[]>();

export function publishStart(start: CallStart): CallNotes {
  const notes: CallNotes = {};
  if (!startedCalls.hasSubscribers) return notes;
  const listeners: FinishListener[] = [];
  finishListeners.set(notes, listeners);
  const onFinish = (listener: FinishListener): void => void listeners.push(contained('A listener', listener));
  startedCalls.publish({ start, onFinish } satisfies StartedCall);
  return notes;
}

export function publishCall(call: VendorCall, notes?: CallNotes): void {
  if (!finishedCalls.hasSubscribers) return;
  finishedCalls.publish({ ...call, ...notes } satisfies ObservedCall);
  for (const listener of (notes && finishListeners.get(notes)) ?? []) listener(call);
}
