// A body that nobody reads gives no final event. Touching the stream would change what the application
// sees, so the calls that have a reply are polled from outside.
import { contained } from '../base/contain';
import type { Period } from './deadlines';
import { outsideAnyCall, realTimers } from '../base/real-timers';

export interface BodyState {
  /** The last byte is here, read or not. */
  readonly arrived: boolean;
  /** Data is waiting for the application, as opposed to the application waiting for the vendor. */
  readonly backedUp: boolean;
  /** Any number that changes when the body moves. */
  readonly progress: number;
}

export interface WatchedBody {
  /** Set while the body is watched. */
  reading: Reading | undefined;
  bodyState(): BodyState;
  endUnread(at: number): void;
}

export interface Reading {
  readonly body: WatchedBody;
  /** Its place in `readings`. */
  index: number;
  movedAt: number;
  /** The progress at the last poll, if the body was backed up then. */
  stuckAt: number | undefined;
  hasReader: boolean;
  polledAt: number;
  /** The progress at the last poll, and the two polls between which it last grew. */
  grown: { readonly progress: number; readonly between: Period } | undefined;
}

const POLL_MS = 100;
const GIVE_UP_AFTER_MS = 30_000;
const GIVE_UP_AT_FLUSH_AFTER_MS = 5_000;

// Not a Map, which would be rehashed every few calls as entries come and go.
const readings: Reading[] = [];
let poller: NodeJS.Timeout | undefined;

type Patience = (reading: Reading) => number;

const inspect = contained('The check of an unread body', (body: WatchedBody, patience: Patience) => {
  const { reading } = body;
  if (!reading) return;
  const { arrived, backedUp, progress } = body.bodyState();
  if (arrived) return body.endUnread(reading.movedAt);

  const now = realTimers.now();
  if (!reading.grown || progress > reading.grown.progress) {
    reading.grown = { progress, between: [reading.polledAt, now] };
  }
  reading.polledAt = now;
  const resumed = reading.stuckAt !== undefined && (!backedUp || progress !== reading.stuckAt);
  if (resumed) reading.hasReader = true;
  if (resumed || !backedUp) reading.movedAt = now;
  reading.stuckAt = backedUp ? progress : undefined;
  if (backedUp && now - reading.movedAt >= patience(reading)) body.endUnread(reading.movedAt);
});

function inspectAll(patience: Patience): void {
  for (const { body } of readings.slice()) inspect(body, patience);
}

function poll(): void {
  inspectAll(() => GIVE_UP_AFTER_MS);
  if (readings.length > 0) return;
  realTimers.clearTimeout(poller);
  poller = undefined;
}

export function watchBody(body: WatchedBody, since: number): void {
  forgetBody(body);
  body.reading = {
    body,
    index: readings.length,
    movedAt: since,
    stuckAt: undefined,
    hasReader: false,
    polledAt: since,
    grown: undefined,
  };
  readings.push(body.reading);
  poller ??= outsideAnyCall.runInAsyncScope(() => realTimers.setInterval(poll, POLL_MS).unref());
}

export function forgetBody(body: WatchedBody): void {
  const { reading } = body;
  if (!reading) return;
  body.reading = undefined;
  const last = readings.pop() as Reading;
  if (last !== reading) readings[(last.index = reading.index)] = last;
}

/** Whether data has been waiting since the last poll, for an application that has never come back for any. */
export function isUnread({ body, stuckAt, hasReader }: Reading): boolean {
  if (stuckAt === undefined || hasReader) return false;
  const { backedUp, progress } = body.bodyState();
  return backedUp && progress <= stuckAt;
}

/** When the last data came of a body for which the application is waiting. Undefined while it flows. */
export function silentSince({ body, grown }: Reading): Period | undefined {
  const { backedUp, progress } = body.bodyState();
  return grown && !backedUp && progress <= grown.progress ? grown.between : undefined;
}

/** Ends one call now, timed to when its body last moved. */
export function abandonBody(body: WatchedBody): void {
  body.endUnread(body.reading?.movedAt ?? realTimers.now());
}

/** For a flush: ends the calls whose body nobody is reading, and leaves the others running. */
export function endUnreadBodies(): void {
  inspectAll((reading) => (reading.hasReader ? GIVE_UP_AT_FLUSH_AFTER_MS : 0));
}

/** For the end of recording: a call that has its reply is reported now or never. */
export function endAllBodies(): void {
  endUnreadBodies();
  for (const { body } of readings.slice()) abandonBody(body);
}
