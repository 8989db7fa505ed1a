import { onChannel, stopAll } from '../capture/hooks';
import { endAllBodies } from '../capture/unread-bodies';
import { type ApidepthOptions, resolveOptions } from '../options';
import type { VendorCall } from '../vendor-call';
import { VendorCatalog } from '../vendors/catalog';
import { addRecorder, FINISHED_CALLS } from './recorders';

export interface CallWatcher {
  readonly onCall: (call: VendorCall) => void;
  readonly onOtherHost?: (host: string, port: number) => void;
}

export interface CallWatch {
  /** Finishes the calls that have a reply but an unfinished body. For the exit of the process. */
  settle(): void;
  stop(): void;
}

/** Reports each vendor call of this thread, with or without an SDK, and writes no span or metric. */
export function watchCalls(options: ApidepthOptions, { onCall, onOtherHost }: CallWatcher): CallWatch {
  const settings = resolveOptions(options);
  const stop = settings.enabled
    ? stopAll(
        onChannel(FINISHED_CALLS, onCall),
        addRecorder({ settings, catalog: new VendorCatalog(settings), onOtherHost }),
      )
    : stopAll();
  return { settle: endAllBodies, stop };
}
