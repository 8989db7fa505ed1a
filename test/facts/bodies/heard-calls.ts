import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { FINISHED_CALLS } from '../../../src/base/global-keys';
import type { ObservedCall } from '../../../src/facts/call-notes';

/** The calls of each test with their notes, as a report gets them. */
export function useHeardCalls() {
  const heard: ObservedCall[] = [];
  const hear = (call) => heard.push(call);
  beforeEach(() => {
    heard.length = 0;
    subscribe(FINISHED_CALLS, hear);
  });
  afterEach(() => void unsubscribe(FINISHED_CALLS, hear));
  return heard;
}
