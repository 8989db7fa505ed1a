import { beforeFirstRequest } from '../capture/capture';
import { onChannel, stopAll } from '../base/hooks';
import { type ApidepthOptions, resolveOptions } from '../config/options';
import type { Attribution } from '../facts/attribution';
import type { ObservedCall } from '../facts/call-notes';
import type { Webhook } from '../base/vendor-call';
import { FINISHED_WEBHOOKS } from '../record/listeners';
import { watchCallers } from './callers/watch-callers';
import type { CallWatch } from '../record/watch-calls';

const MAX_OTHER_HOSTS = 50;

/** A vendor call, who made one, a webhook, or the name of a host that is no vendor. */
export type Observation =
  | ObservedCall
  | { readonly attribution: Attribution }
  | { readonly webhook: Webhook }
  | string;

function eachHostOnce(listener: (name: string) => void): (host: string, port: number) => void {
  const names = new Set<string>();
  return (host, port) => {
    if (names.size >= MAX_OTHER_HOSTS) return;
    const bracketed = host.includes(':') ? `[${host}]` : host;
    const name = port === 80 || port === 443 ? bracketed : `${bracketed}:${port}`;
    if (names.has(name)) return;
    names.add(name);
    listener(name);
  };
}

/**
 * Passes on all that the report needs to know of this thread. Most processes under `run` are tools that make no
 * request and get none, so the recording is loaded only with the first request or connection.
 */
export function observe(
  options: ApidepthOptions,
  onObservation: (observation: Observation) => void,
): CallWatch {
  // Read now, because the application may change its environment.
  const settings = resolveOptions(options);
  if (!settings.enabled) return { settle: stopAll(), stop: stopAll() };

  let calls: CallWatch | undefined;
  let isStopped = false;
  function startRecording(): void {
    if (calls || isStopped) return;
    const { watchCalls } = require('../record/watch-calls') as typeof import('../record/watch-calls');
    calls = watchCalls(settings, { onCall: onObservation, onOtherHost: eachHostOnce(onObservation) });
  }
  beforeFirstRequest(startRecording);
  const callers = watchCallers((attribution) => onObservation({ attribution }));
  return {
    settle: stopAll(() => calls?.settle(), callers.settle),
    stop: stopAll(
      onChannel('net.server.socket', startRecording),
      onChannel(FINISHED_WEBHOOKS, (webhook: Webhook) => onObservation({ webhook })),
      callers.stop,
      () => {
        isStopped = true;
        calls?.stop();
      },
    ),
  };
}
