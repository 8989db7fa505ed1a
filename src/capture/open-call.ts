import type { Socket } from 'node:net';
import { contained } from '../base/contain';
import { MIN_STALL_MS } from '../base/vendor-call';
import type { BodyListener, CallFailure, CallFollower, ConnectionUse, Reply } from './call-record';
import { type FiredTimer, firedTimer, isDeadline, type Period } from './deadlines';
import { coldStart, type Handshake } from './handshakes';
import { findHeader, type RawHeaders } from './headers';
import {
  blockedMs,
  blocksBehind,
  joinBlocks,
  NO_BLOCKS,
  stalledMs,
  unblockedMs,
  watchLoop,
} from './loop-watch';
import { type MockCheck, mockCheckFor } from './mocked-sockets';
import { Roster } from './roster';
import { realTimers } from '../base/real-timers';
import {
  abandonBody,
  type BodyState,
  endAllBodies,
  forgetBody,
  isUnread,
  type Reading,
  silentSince,
  type WatchedBody,
  watchBody,
} from './unread-bodies';

/** On a transport's first connection Node compiles its code, which blocks the loop through no fault of the application. */
const MIN_FIRST_STALL_MS = 100;
/** When the first reply on a new connection ended, for each transport with and without TLS. */
const warmedUpAt = new Map<string, number>();

const openCalls = new Roster<OpenCall>();
let onIdle: (() => void) | undefined;

const anyCallIsOpen = (): boolean => openCalls.size > 0;

export const listOpenCalls = (): OpenCall[] => openCalls.list();

/** Runs `listener` once no call is open. A later request replaces it; `undefined` withdraws it. */
export function whenNoCallIsOpen(listener: (() => void) | undefined): void {
  onIdle = anyCallIsOpen() ? listener : undefined;
  if (openCalls.size === 0) listener?.();
}

/** For the end of the process: every open call is reported now, as `unfinished` if it has no reply. */
export function endOpenCalls(): void {
  endAllBodies();
  for (const call of openCalls.list()) endUnfinished(call);
}

const endUnfinished = contained('The end of an unfinished call', (call: OpenCall) => call.endUnfinished());

/** A call in flight. Each transport extends it with its own events; it ends once, whatever they report. */
export abstract class OpenCall implements WatchedBody {
  readonly startedAt = realTimers.now();
  place = 0;
  reading: Reading | undefined;
  protected reply: Reply | undefined;
  protected deadlinePassed = false;
  private cold = false;
  private tapped = false;
  private handshake: Handshake | undefined;
  private connectionGivenAt: number | undefined;
  /** Until when it had to wait for its pool. */
  private queuedUntil = 0;
  private trailers: RawHeaders | undefined;
  /** The stretch of the event loop in which the call was made. */
  private readonly madeIn = watchLoop(this.startedAt, anyCallIsOpen);
  private blocks = NO_BLOCKS;
  private mockCheck: MockCheck | undefined;
  private follower: CallFollower | undefined;

  constructor(follower: CallFollower) {
    this.follower = follower;
    openCalls.add(this);
  }

  /** Whether the client learns when the call gets its connection, and so can start a timer then. */
  protected abstract readonly showsConnection: boolean;

  abstract bodyState(): BodyState;

  protected abstract tapReply(listener: BodyListener): void;

  /** Lets go of whatever the transport attached for this call. */
  protected abstract release(): void;

  get plainLength(): number | undefined {
    return this.tapped ? undefined : Number(this.reply?.header('content-length')) || undefined;
  }

  get ended(): boolean {
    return this.follower === undefined;
  }

  /** `freeSince` is when the connection's last request was over. Any wait after that was for the event loop. */
  gotWarmConnection(freeSince = Infinity): void {
    this.cold = false;
    this.connectionGivenAt = this.noteStep();
    this.queuedUntil = Math.min(freeSince, this.connectionGivenAt);
  }

  gotNewConnection(handshake: Handshake | undefined): void {
    this.cold = true;
    this.handshake = handshake;
    this.connectionGivenAt = this.noteStep();
    this.queuedUntil = handshake?.startedAt ?? 0;
  }

  /** To be called before the request is written to `socket`. */
  protected checkForMock(socket: Socket): void {
    this.mockCheck = mockCheckFor(socket);
  }

  /** Marks a step that the call needed the event loop for, and gives the time. */
  noteStep(stepsSince?: number): number {
    const now = realTimers.now();
    this.blocks = joinBlocks(this.blocks, blocksBehind(now, stepsSince));
    return now;
  }

  /** To be called on the stack of whoever may be aborting the call, where a deadline still shows. */
  noteAbort(timer: FiredTimer | undefined = firedTimer()): void {
    if (!timer || this.ended) return;
    // A deadline that nobody cleared finds the body of a call that has long served its purpose.
    if (this.reading && isUnread(this.reading)) return abandonBody(this);
    const made: Period = [this.startedAt, this.madeIn.endedAt];
    this.deadlinePassed ||= isDeadline(timer, { made, silentSince: this.signsOfLife() });
  }

  private signsOfLife(): Period[] {
    const { reply, reading, connectionGivenAt: givenAt } = this;
    if (!reply) return givenAt === undefined || !this.showsConnection ? [] : [[givenAt, givenAt]];
    const lastData = reading && silentSince(reading);
    return lastData ? [[reply.at, reply.at], lastData] : [];
  }

  gotTrailers(trailers: RawHeaders): void {
    this.trailers = trailers;
  }

  gotReply(status: number, header: Reply['header']): void {
    if (this.ended) return;
    this.reply = { status, header, at: this.noteStep() };
    watchBody(this, this.reply.at);
    const bodies = this.follower?.bodies;
    if (!bodies?.wantsReply(this.reply)) return;
    this.tapped = true;
    this.tapReply(bodies);
  }

  end(failure?: CallFailure): void {
    if (this.ended) return;
    // A body of known length was ready at its headers. One that is streamed comes at the vendor's pace.
    const { reply } = this;
    const endedAt = this.noteStep(reply?.header('content-length') === undefined ? undefined : reply.at);
    this.report(endedAt, failure && this.deadlinePassed ? { ...failure, endedBy: 'timeout' } : failure);
  }

  endUnread(at: number): void {
    this.report(at, undefined, 'unread');
  }

  endUnfinished(): void {
    this.report(realTimers.now(), undefined, 'unfinished');
  }

  private connection(endedAt: number, minStallMs: number): ConnectionUse | undefined {
    const { startedAt, blocks } = this;
    if (this.connectionGivenAt === undefined) return undefined;
    const queueMs = unblockedMs(blocks, startedAt, this.queuedUntil);
    if (!this.cold) return { coldStart: false, queueMs };
    // Blocks that are too short to report are mostly the handshake's own work.
    const isHeldUp = blockedMs(blocks, startedAt, endedAt) >= minStallMs;
    return coldStart(this.handshake, startedAt, isHeldUp ? blocks : NO_BLOCKS, queueMs);
  }

  private isWarmUp(endedAt: number): boolean {
    const kind = `${this.constructor.name} ${this.handshake?.securedAt !== undefined}`;
    if (this.reply && !warmedUpAt.has(kind)) warmedUpAt.set(kind, endedAt);
    return this.startedAt < (warmedUpAt.get(kind) ?? Infinity);
  }

  private report(
    endedAt: number,
    failure: CallFailure | undefined,
    cutShort?: 'unread' | 'unfinished',
  ): void {
    const { follower, startedAt, reply, trailers } = this;
    if (!follower) return;
    this.follower = undefined;
    forgetBody(this);
    openCalls.delete(this);
    if (openCalls.size === 0 && onIdle) whenNoCallIsOpen(onIdle);
    this.release();
    if (this.mockCheck?.(failure?.error)) return follower.onMocked?.();
    this.blocks = joinBlocks(this.blocks, this.handshake?.blocks ?? NO_BLOCKS);
    const stallMs = stalledMs(this.blocks, startedAt, endedAt);
    const minStallMs = this.cold && this.isWarmUp(endedAt) ? MIN_FIRST_STALL_MS : MIN_STALL_MS;
    follower.onEnd({
      startedAt,
      endedAt,
      connection: this.connection(endedAt, minStallMs),
      reply,
      trailer: trailers ? (name) => findHeader(trailers, name) : undefined,
      failure,
      stallMs: stallMs >= minStallMs ? stallMs : undefined,
      unread: cutShort === 'unread',
      unfinished: cutShort === 'unfinished',
    });
  }
}
