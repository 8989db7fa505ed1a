import { FINISHED_CALLS, FINISHED_WEBHOOKS } from '../base/global-keys';
import { onChannel, type Stop, stopAll } from '../base/hooks';
import type { Webhook } from '../base/vendor-call';
import { endOpenCalls } from '../capture/open-call';
import { type ApidepthOptions, resolveOptions } from '../config/options';
import { Callers } from './callers/callers';
import type { Listener } from './observation';
import { ReportRecorder } from './other-hosts';

/** Passes on all that the report needs to know of this thread. `settle` ends what is open, for the process's end. */
export function observe(options: ApidepthOptions, listener: Listener): { settle: Stop; stop: Stop } {
  const settings = resolveOptions(options);
  if (!settings.enabled) return { settle: stopAll(), stop: stopAll() };

  const callers = new Callers(listener);
  const recorder = new ReportRecorder(settings, listener, (call) => callers.onCall(call, 'other host'));
  recorder.start();
  return {
    settle: stopAll(endOpenCalls, () => callers.settle()),
    stop: stopAll(
      onChannel(FINISHED_CALLS, listener),
      onChannel(FINISHED_WEBHOOKS, (webhook: Webhook) => listener({ webhook })),
      callers.watch(),
      () => recorder.stop(),
    ),
  };
}
