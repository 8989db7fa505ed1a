import { channel } from 'node:diagnostics_channel';
import type { CallFollower, Destination, OutgoingRequest, Stop } from '../capture/call-record';
import { startCapture } from '../capture/capture';
import type { Settings } from '../config/options';
import type { VendorCatalog } from '../vendors/catalog';
import { NEW_REQUESTS } from './request-channel';
import type { Telemetry } from './otel-recorder';
import { isTelemetryTraffic } from './export-traffic';

/** An enabled instrumentation, or, without `telemetry`, someone who only watches. */
export interface Recorder {
  readonly settings: Settings;
  readonly catalog: VendorCatalog;
  readonly telemetry?: Telemetry;
  /** Stands behind the application's own instrumentations, whose options are the more deliberate. */
  readonly yields?: boolean;
  readonly onOtherHost?: (host: string, port: number) => void;
}

/** Other copies and versions of this package read these entries, so their shape may only grow. */
interface Candidate {
  claims(host: string, port: number, path: string): boolean;
  /** It writes spans. */
  readonly traces?: boolean;
}

/** All recorders of the process, in the order in which they are offered a call: one call, one recorder. */
const candidates = ((globalThis as Record<symbol, unknown>)[Symbol.for('apidepth-otel.recorders')] ??=
  []) as Candidate[];
const recorders = new Map<Candidate, Recorder>();
const newRequests = channel(NEW_REQUESTS);
let stopCapture: Stop | undefined;
let calls: typeof import('./record-call') | undefined;

function reportOtherHost(request: OutgoingRequest, { host, port }: Destination): void {
  for (const { onOtherHost } of recorders.values()) {
    if (onOtherHost && !isTelemetryTraffic(request)) onOtherHost(host, port);
  }
}

function elect(request: OutgoingRequest): CallFollower | undefined {
  const { host, port, path } = request.destination;
  for (const candidate of candidates) {
    const recorder = recorders.get(candidate);
    const endpoint = recorder?.catalog.identify(host, port, path);
    if (recorder && endpoint) {
      if (isTelemetryTraffic(request)) return undefined;
      calls ??= require('./record-call') as typeof import('./record-call');
      return calls.recordCall(recorder, request, endpoint);
    }
    if (recorder ? recorder.catalog.ignores(host, port) : candidate.claims(host, port, path))
      return undefined;
  }
  reportOtherHost(request, request.destination);
  return undefined;
}

function observe(request: OutgoingRequest): CallFollower | undefined {
  if (newRequests.hasSubscribers) newRequests.publish(undefined);
  const follower = elect(request);
  if (!follower) for (const { telemetry } of recorders.values()) telemetry?.skipRequest();
  return follower;
}

/** The newest instrumentation that knows a host records its calls. Watchers take what is left. */
export function addRecorder(recorder: Recorder): Stop {
  const candidate: Candidate = {
    claims: (host, port, path) =>
      recorder.catalog.ignores(host, port) || recorder.catalog.identify(host, port, path) !== undefined,
    traces: recorder.telemetry !== undefined,
  };
  const place = recorder.yields ? candidates.findLastIndex(({ traces }) => traces) + 1 : 0;
  candidates.splice(recorder.telemetry ? place : candidates.length, 0, candidate);
  recorders.set(candidate, recorder);
  stopCapture ??= startCapture(observe);

  return () => {
    if (!recorders.delete(candidate)) return;
    candidates.splice(candidates.indexOf(candidate), 1);
    if (recorders.size > 0) return;
    stopCapture?.();
    stopCapture = undefined;
    recorder.telemetry?.skipRequest();
  };
}

/** Whether an instrumentation, of any copy of this package, writes the spans of the calls that go there. */
export function isTraced({ host, port, path }: Destination): boolean {
  return candidates.some((candidate) => candidate.traces && candidate.claims(host, port, path));
}

export function newestInstrumentation(): Recorder | undefined {
  return candidates.map((candidate) => recorders.get(candidate)).find((recorder) => recorder?.telemetry);
}
