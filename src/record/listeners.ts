// How listeners hear of calls, whichever recorder or copy of this package takes them.
import { channel } from 'node:diagnostics_channel';
import { contained } from '../base/contain';
import { FINISHED_CALLS, STARTED_CALLS } from '../base/global-keys';
import type { CallNotes, ObservedCall } from '../facts/call-notes';
import type { CallStart } from '../facts/describe-call';
import type { VendorCall } from '../base/vendor-call';

/** Gets no call where a mock has answered. */
export type FinishListener = (call: ObservedCall | undefined) => void;

/** Published on the caller's own stack. */
export interface StartedCall {
  /** Absent for a call of `trackVendorCall`. */
  readonly start?: CallStart;
  /** Of a POST that only reads. It has its text once the call has finished. */
  readonly body?: { readonly text: string | undefined };
  /** The listener runs just after the finished call has been published. */
  readonly onFinish: (listener: FinishListener) => void;
}

const startedCalls = channel(STARTED_CALLS);
const finishedCalls = channel(FINISHED_CALLS);
const finishListeners = new WeakMap<CallNotes, FinishListener[]>();

// The random part tells apart threads, copies of this package, and processes that get the same id.
const ID_PREFIX = `${process.pid.toString(36)}-${Math.random().toString(36).slice(2, 10)}-`;
let ids = 0;

/** For a call or an inbound request. It is unique in a run. */
export const newId = (): string => ID_PREFIX + (ids++).toString(36);

export const startHasListeners = (): boolean => startedCalls.hasSubscribers;
export const endHasListeners = (): boolean => finishedCalls.hasSubscribers;

export function publishStart(start?: CallStart, body?: StartedCall['body']): CallNotes {
  const notes: CallNotes = {};
  if (!startedCalls.hasSubscribers) return notes;
  const listeners: FinishListener[] = [];
  finishListeners.set(notes, listeners);
  const onFinish = (listener: FinishListener): void => void listeners.push(contained('A listener', listener));
  startedCalls.publish({ start, body, onFinish } satisfies StartedCall);
  return notes;
}

export function publishCall(call: VendorCall, notes: CallNotes): void {
  if (!finishedCalls.hasSubscribers) return;
  const observed: ObservedCall = { ...call, ...notes, id: newId() };
  finishedCalls.publish(observed);
  for (const listener of finishListeners.get(notes) ?? []) listener(observed);
}

export function publishMocked(notes: CallNotes): void {
  for (const listener of finishListeners.get(notes) ?? []) listener(undefined);
}
