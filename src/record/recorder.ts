import { channel } from 'node:diagnostics_channel';
import { NEW_REQUESTS } from '../base/global-keys';
import type { Stop } from '../base/hooks';
import { type SharedRecorder, sharedRecorders } from '../base/shared-recorders';
import type { VendorCall, Webhook } from '../base/vendor-call';
import type { CallFollower, CallRecord, OutgoingRequest } from '../capture/call-record';
import { startCapture } from '../capture/capture';
import type { Settings } from '../config/options';
import { bodyReaderFor } from '../facts/bodies/body-reader';
import type { CallNotes } from '../facts/call-notes';
import { type CallStart, describeCall } from '../facts/describe-call';
import { readQuotaScope } from '../facts/quota-scope';
import { readReportNotes } from '../facts/report-notes';
import { readResendCount } from '../facts/retries';
import { type Endpoint, VendorCatalog } from '../vendors/catalog';
import { IgnoredHosts } from '../vendors/ignored-hosts';
import { isExportTraffic } from './export-traffic';
import { endHasListeners, publishCall, publishMocked, publishStart, startHasListeners } from './listeners';
import { isRead, ReadBody } from './read-body';
import { recordWebhooks } from './webhooks';

export interface CallOutput {
  readonly finish: (call: VendorCall, notes: CallNotes, record: CallRecord) => void;
  /** In place of `finish`, where a mock has answered. */
  readonly dismiss: () => void;
}

const newRequests = channel(NEW_REQUESTS);
/** The recorders of this copy of the package. */
const running = new Set<Recorder>();
let stopCapture: Stop | undefined;

/** Takes the calls to the vendors of its catalog, and tells the listeners. A subclass adds outputs. */
export class Recorder implements SharedRecorder {
  readonly traces: boolean = false;
  #settings: Settings;
  #catalog: VendorCatalog;
  #ignored: IgnoredHosts;
  #stopWebhooks: Stop | undefined;

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#catalog = new VendorCatalog(settings);
    this.#ignored = new IgnoredHosts(settings.ignoredHosts);
  }

  get settings(): Settings {
    return this.#settings;
  }

  /** They hold from the next call on. */
  set settings(settings: Settings) {
    this.#settings = settings;
    this.#catalog = new VendorCatalog(settings);
    this.#ignored = new IgnoredHosts(settings.ignoredHosts);
  }

  get running(): boolean {
    return running.has(this);
  }

  claims(host: string, port: number, path: string): boolean {
    return this.#catalog.ignores(host, port) || this.#catalog.identify(host, port, path) !== undefined;
  }

  /** Starts behind all other recorders. */
  start(): void {
    this.enlist(sharedRecorders.length);
  }

  stop(): void {
    if (!running.delete(this)) return;
    sharedRecorders.splice(sharedRecorders.indexOf(this), 1);
    this.#stopWebhooks?.();
    if (running.size > 0) return;
    stopCapture?.();
    stopCapture = undefined;
    this.onSkipped();
  }

  /** Takes a place in the list of recorders, or moves to it. */
  protected enlist(place: number, measureWebhook?: (webhook: Webhook) => void): void {
    const previous = sharedRecorders.indexOf(this);
    sharedRecorders.splice(place, 0, this);
    if (previous !== -1) sharedRecorders.splice(previous < place ? previous : previous + 1, 1);
    running.add(this);
    stopCapture ??= startCapture(Recorder.#onRequest);
    this.#stopWebhooks?.();
    this.#stopWebhooks = this.#settings.webhooks ? recordWebhooks(measureWebhook) : undefined;
  }

  /** A call begins. The result is given it when it has ended, and then has to publish it. */
  protected onCall(_start: CallStart): CallOutput | undefined {
    return undefined;
  }

  /** No recorder of this copy takes a request. */
  protected onSkipped(): void {}

  /** A request goes to a host that no recorder knows or ignores. */
  protected onOtherHost(_request: OutgoingRequest): CallFollower | undefined {
    return undefined;
  }

  static readonly #onRequest = (request: OutgoingRequest): CallFollower | undefined => {
    if (newRequests.hasSubscribers) newRequests.publish(undefined);
    const taken = Recorder.#offer(request);
    if (typeof taken === 'object') return taken;
    let follower: CallFollower | undefined;
    for (const recorder of running) {
      recorder.onSkipped();
      if (taken === 'unknown') follower ??= recorder.onOtherHost(request);
    }
    return follower;
  };

  /** One call, one recorder: the first that knows the host. */
  static #offer(request: OutgoingRequest): CallFollower | 'left alone' | 'unknown' {
    const { host, port, path } = request.destination;
    for (const recorder of sharedRecorders) {
      if (!(#catalog in recorder)) {
        if (recorder.claims(host, port, path)) return 'left alone';
        continue;
      }
      const endpoint = recorder.#catalog.identify(host, port, path);
      if (endpoint) return isExportTraffic(request) ? 'left alone' : recorder.#follow(request, endpoint);
      if (recorder.#catalog.ignores(host, port)) return 'left alone';
    }
    // A rule with a path leaves the call to the later recorders, but hides it from the other hosts.
    for (const recorder of running) if (recorder.#ignored.has(host, port, path)) return 'left alone';
    return 'unknown';
  }

  #follow(request: OutgoingRequest, endpoint: Endpoint): CallFollower {
    const resendCount = readResendCount(endpoint.vendor, request.header);
    const start: CallStart = { request, endpoint, startTime: Date.now(), resendCount };
    const { readBodies, requestIds } = this.#settings;
    const reader = readBodies ? bodyReaderFor(request, endpoint) : undefined;
    const isCompared = readBodies && request.method === 'POST' && startHasListeners() && isRead(start);
    const readBody = isCompared ? new ReadBody(reader) : undefined;
    const notes = publishStart(start, readBody);
    const output = this.onCall(start);
    return {
      bodies: readBody ?? reader,
      onMocked() {
        output?.dismiss();
        publishMocked(notes);
      },
      onEnd(record) {
        const body = reader?.finish();
        const call = describeCall(start, record, body);
        notes.quota = readQuotaScope(start, record, call, body);
        if (body) Object.assign(notes, body.notes);
        if (requestIds || endHasListeners()) Object.assign(notes, readReportNotes(start, record, call));
        if (output) output.finish(call, notes, record);
        else publishCall(call, notes);
      },
    };
  }
}
