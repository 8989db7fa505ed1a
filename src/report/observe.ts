import { FINISHED_CALLS, FINISHED_WEBHOOKS } from '../base/global-keys';
import { onChannel, type Stop, stopAll } from '../base/hooks';
import type { Webhook } from '../base/vendor-call';
import type { OutgoingRequest } from '../capture/call-record';
import { endOpenCalls } from '../capture/open-call';
import { type ApidepthOptions, resolveOptions, type Settings } from '../config/options';
import { isExportTraffic } from '../record/export-traffic';
import { Recorder } from '../record/recorder';
import { watchCallers } from './callers/callers';
import type { Observation } from './observation';

const MAX_OTHER_HOSTS = 50;

type Listener = (observation: Observation) => void;

class ReportRecorder extends Recorder {
  readonly #hosts = new Set<string>();
  readonly #listener: Listener;

  constructor(settings: Settings, listener: Listener) {
    super(settings);
    this.#listener = listener;
  }

  protected override onOtherHost(request: OutgoingRequest): undefined {
    const { host, port } = request.destination;
    const bracketed = host.includes(':') ? `[${host}]` : host;
    const name = port === 80 || port === 443 ? bracketed : `${bracketed}:${port}`;
    if (this.#hosts.size >= MAX_OTHER_HOSTS || this.#hosts.has(name) || isExportTraffic(request)) return;
    this.#hosts.add(name);
    this.#listener(name);
  }
}

/** Passes on all that the report needs to know of this thread. `settle` ends what is open, for the process's end. */
export function observe(options: ApidepthOptions, listener: Listener): { settle: Stop; stop: Stop } {
  const settings = resolveOptions(options);
  if (!settings.enabled) return { settle: stopAll(), stop: stopAll() };

  const recorder = new ReportRecorder(settings, listener);
  recorder.start();
  const callers = watchCallers((attribution) => listener({ attribution }));
  return {
    settle: stopAll(endOpenCalls, callers.settle),
    stop: stopAll(
      onChannel(FINISHED_CALLS, listener),
      onChannel(FINISHED_WEBHOOKS, (webhook: Webhook) => listener({ webhook })),
      callers.stop,
      () => recorder.stop(),
    ),
  };
}
