import { onChannel, stopAll } from '../base/hooks';
import { endOpenCalls } from '../capture/open-call';
import type { Settings } from '../config/options';
import type { ObservedCall } from '../facts/call-notes';
import { FINISHED_CALLS } from './listeners';
import { Recording } from './recorder';

export interface CallWatcher {
  readonly onCall: (call: ObservedCall) => void;
  readonly onOtherHost?: (host: string, port: number) => void;
}

export interface CallWatch {
  /** Reports all that is still open. Only for the end of the process. */
  readonly settle: () => void;
  readonly stop: () => void;
}

/** Reports each vendor call of this thread, with or without an SDK, and writes no span or metric. */
export function watchCalls(settings: Settings, { onCall, onOtherHost }: CallWatcher): CallWatch {
  const recording = new Recording();
  recording.start(settings, { onOtherHost });
  return { settle: endOpenCalls, stop: stopAll(onChannel(FINISHED_CALLS, onCall), () => recording.stop()) };
}
