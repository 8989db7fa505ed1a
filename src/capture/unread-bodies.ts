// A body that nobody reads gives no final event. Touching the stream would change what the application
// sees, so the calls that have a reply are polled from outside, and the more seldom the longer nothing has moved.
import { contained } from '../base/contain';
import type { Period } from './deadlines';
import { outsideAnyCall, realTimers } from '../base/real-timers';
import { Roster } from './roster';

export interface BodyState {
  /** The last byte is here, read or not. */
  readonly arrived: boolean;
  /** Data is waiting for the application, as opposed to the application waiting for the vendor. */
  readonly backedUp: boolean;
  /** So much is waiting that the vendor can send no more. */
  readonly full: boolean;
  /** Any number that changes when the body moves. */
  readonly progress: number;
}

export interface WatchedBody {
  /** Set while the body is watched. */
  reading: Reading | undefined;
  /** The length that the reply declares. Undefined for a body that has facts to be read from it. */
  readonly plainLength: number | undefined;
  bodyState(): BodyState;
  endUnread(at: number): void;
}

export interface Reading {
  readonly body: WatchedBody;
  poller: Poller;
  place: number;
  movedAt: number;
  /** The progress at the last poll, if the body was backed up then. */
  stuckAt: number | undefined;
  hasReader: boolean;
  polledAt: number;
  /** The progress at the last poll, and the two polls between which it last grew. */
  grown: { readonly progress: number; readonly between: Period } | undefined;
}

const GIVE_UP_AFTER_MS = 30_000;
const GIVE_UP_AT_FLUSH_AFTER_MS = 5_000;
/** For a body that has never been read, and of which no more can come until it is. */
const GIVE_UP_ON_FULL_AFTER_MS = 200;
/** A body of such a length overflows its stream's buffer, but the rest of it fits in the system's. */
const BUFFERED_BYTES = { min: 16 * 1024, max: 128 * 1024 };
/** The time between two polls is at most this part of the time for which the body has been silent. */
const SILENCE_SHARE = 1 / 3;

type Patience = (reading: Reading, state: BodyState) => number;

/** Polls its readings at one pace. Its timer runs only while it has any. */
class Poller {
  readonly readings = new Roster<Reading>();
  readonly everyMs: number;
  private timer: NodeJS.Timeout | undefined;

  constructor(everyMs: number) {
    this.everyMs = everyMs;
  }

  add(reading: Reading): void {
    reading.poller = this;
    this.readings.add(reading);
    this.timer ??= outsideAnyCall.runInAsyncScope(() =>
      realTimers.setInterval(() => this.poll(), this.everyMs).unref(),
    );
  }

  private poll(): void {
    for (const { body } of this.readings.list()) inspect(body, () => GIVE_UP_AFTER_MS);
    if (this.readings.size > 0) return;
    realTimers.clearTimeout(this.timer);
    this.timer = undefined;
  }
}

const fastest = new Poller(100);
const pollers = [
  new Poller(3200),
  new Poller(1600),
  new Poller(800),
  new Poller(400),
  new Poller(200),
  fastest,
];

const watchedBodies = (): WatchedBody[] =>
  pollers.flatMap(({ readings }) => readings.list()).map(({ body }) => body);

function setPace(reading: Reading, silentMs: number): void {
  const poller = pollers.find(({ everyMs }) => everyMs <= silentMs * SILENCE_SHARE) ?? fastest;
  if (poller === reading.poller) return;
  reading.poller.readings.delete(reading);
  poller.add(reading);
}

const inspect = contained('The check of an unread body', (body: WatchedBody, patience: Patience) => {
  const { reading } = body;
  if (!reading) return;
  const state = body.bodyState();
  const { arrived, backedUp, progress } = state;
  if (arrived) return body.endUnread(reading.movedAt);

  const now = realTimers.now();
  const grew = reading.grown !== undefined && progress > reading.grown.progress;
  if (!reading.grown || grew) {
    reading.grown = { progress, between: [reading.polledAt, now] };
  }
  reading.polledAt = now;
  const resumed = reading.stuckAt !== undefined && (!backedUp || progress !== reading.stuckAt);
  if (resumed) reading.hasReader = true;
  if (resumed || grew || !backedUp) reading.movedAt = now;
  reading.stuckAt = backedUp ? progress : undefined;
  if (backedUp && now - reading.movedAt >= patience(reading, state)) body.endUnread(reading.movedAt);
  else setPace(reading, resumed ? 0 : now - reading.grown.between[1]);
});

export function watchBody(body: WatchedBody, since: number): void {
  forgetBody(body);
  body.reading = {
    body,
    poller: fastest,
    place: 0,
    movedAt: since,
    stuckAt: undefined,
    hasReader: false,
    polledAt: since,
    grown: undefined,
  };
  fastest.add(body.reading);
}

export function forgetBody(body: WatchedBody): void {
  const { reading } = body;
  if (!reading) return;
  body.reading = undefined;
  reading.poller.readings.delete(reading);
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

const patienceAtFlush: Patience = ({ hasReader, body: { plainLength = 0 } }, { full }) => {
  if (hasReader) return GIVE_UP_AT_FLUSH_AFTER_MS;
  if (plainLength >= BUFFERED_BYTES.min && plainLength <= BUFFERED_BYTES.max) return 0;
  return full ? GIVE_UP_ON_FULL_AFTER_MS : GIVE_UP_AT_FLUSH_AFTER_MS;
};

/** For a flush: ends the calls whose body is all here or long left alone. A young call's reader may yet start. */
export function endUnreadBodies(): void {
  for (const body of watchedBodies()) inspect(body, patienceAtFlush);
}

/** For the end of recording: a call that has its reply is reported now or never. */
export function endAllBodies(): void {
  endUnreadBodies();
  for (const body of watchedBodies()) abandonBody(body);
}
