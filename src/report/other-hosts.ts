import { contained } from '../base/contain';
import type { CallFollower, OutgoingRequest } from '../capture/call-record';
import type { Settings } from '../config/options';
import { type CallStart, describeCall } from '../facts/describe-call';
import { isExportTraffic } from '../record/export-traffic';
import { type FinishListener, newId, type StartedCall } from '../record/listeners';
import { Recorder } from '../record/recorder';
import { PathTemplates } from '../vendors/path-templates';
import type { Listener } from './observation';

const MAX_OTHER_HOSTS = 50;

/** Also follows the calls to hosts that are no vendor. Only the report hears of them, and no body is read. */
export class ReportRecorder extends Recorder {
  readonly #hosts = new Map<string, PathTemplates>();
  readonly #listener: Listener;
  readonly #onStart: (call: StartedCall) => void;

  constructor(settings: Settings, listener: Listener, onStart: (call: StartedCall) => void) {
    super(settings);
    this.#listener = listener;
    this.#onStart = contained('A listener', onStart);
  }

  protected override onOtherHost(request: OutgoingRequest): CallFollower | undefined {
    if (isExportTraffic(request)) return undefined;
    const { host, port, path } = request.destination;
    const bracketed = host.includes(':') ? `[${host}]` : host;
    const name = port === 80 || port === 443 ? bracketed : `${bracketed}:${port}`;
    const template = this.#templatesOf(name)?.template(path);
    if (template === undefined) return undefined;

    const endpoint = { vendor: { name, expectedStatuses: [] }, address: host, template };
    const start: CallStart = { request, endpoint, startTime: Date.now(), resendCount: undefined };
    let onFinish: FinishListener | undefined;
    this.#onStart({ start, onFinish: (listener) => void (onFinish = listener) });
    return {
      onMocked: () => onFinish?.(undefined),
      onEnd: (record) => {
        const otherCall = { ...describeCall(start, record), unfinished: record.unfinished, id: newId() };
        this.#listener({ otherCall });
        onFinish?.(otherCall);
      },
    };
  }

  #templatesOf(name: string): PathTemplates | undefined {
    if (!this.#hosts.has(name) && this.#hosts.size < MAX_OTHER_HOSTS) {
      // A copy, because the name may be a slice that keeps a whole URL alive.
      this.#hosts.set(Buffer.from(name).toString(), new PathTemplates(undefined, []));
      this.#listener(name);
    }
    return this.#hosts.get(name);
  }
}
