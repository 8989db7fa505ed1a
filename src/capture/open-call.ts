import { contained } from '../base/contain';
import { MIN_STALL_MS } from '../base/vendor-call';
import type { BodyWatcher, CallFailure, CallFollower, ConnectionUse, Reply } from './call-record';
import { type FiredTimer, firedTimer, isDeadline, type Period } from './deadlines';
import { coldStart, type Handshake } from './handshakes';
import { findHeader, type RawHeaders } from './headers';
import { blockedMs, blocksBehind, joinBlocks, NO_BLOCKS, watchLoop } from './loop-watch';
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

// Not a Set, which would be rehashed every few calls as entries come and go.
const openCalls: OpenCall[] = [];
let onIdle: (() => void) | undefined;

const anyCallIsOpen = (): boolean => openCalls.length > 0;

export function findOpenCalls<Call extends OpenCall>(
  kind: abstract new (...args: never[]) => Call,
  test: (call: Call) => boolean,
): Call[] {
  return openCalls.filter((call): call is Call => call instanceof kind && test(call));
}

/** Runs `listener` once no call is open. A later request replaces it; `undefined` withdraws it. */
export function whenNoCallIsOpen(listener: (() => void) | undefined): void {
  onIdle = anyCallIsOpen() ? listener : undefined;
  if (openCalls.length === 0) listener?.();
}

/** For the end of the process: every open call is reported now, as `unfinished` if it has no reply. */
export function endOpenCalls(): void {
  endAllBodies();
  for (const call of openCalls.slice()) endUnfinished(call);
}

const endUnfinished = contained('The end of an unfinished call', (call: OpenCall) => call.endUnfinished());

/** A call in flight. Each transport extends it with its own events; it ends once, whatever they report. */
export abstract class OpenCall implements WatchedBody {
  readonly startedAt = realTimers.now();
  reading: Reading | undefined;
  protected reply: Reply | undefined;
  protected deadlinePassed = false;
  private cold = false;
  private handshake: Handshake | undefined;
  private connectionGivenAt: number | undefined;
  private trailers: RawHeaders | undefined;
  /** The stretch of the event loop in which the call was made. */
  private readonly madeIn = watchLoop(this.startedAt, anyCallIsOpen);
  private blocks = NO_BLOCKS;
  /** Its place in `openCalls`. */
  private index: number;
  private follower: CallFollower | undefined;

  constructor(follower: CallFollower) {
    this.follower = follower;
    this.index = openCalls.push(this) - 1;
  }

  /** Whether the client learns when the call gets its connection, and so can start a timer then. */
  protected abstract readonly showsConnection: boolean;

  abstract bodyState(): BodyState;

  protected abstract tapReply(watcher: BodyWatcher): void;

  /** Lets go of whatever the transport attached for this call. */
  protected abstract release(): void;

  get ended(): boolean {
    return this.follower === undefined;
  }

  gotWarmConnection(): void {
    this.cold = false;
    this.connectionGivenAt = this.noteStep();
  }

  gotNewConnection(handshake: Handshake | undefined): void {
    this.cold = true;
    this.handshake = handshake;
    this.connectionGivenAt = this.noteStep();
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
    if (bodies?.wantsReply(this.reply)) this.tapReply(bodies);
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

  private connection(): ConnectionUse | undefined {
    const { cold, handshake, startedAt, connectionGivenAt: givenAt, blocks } = this;
    if (givenAt === undefined) return undefined;
    if (cold) return coldStart(handshake, startedAt, blocks);
    return {
      coldStart: false,
      queueMs: Math.max(0, givenAt - startedAt - blockedMs(blocks, startedAt, givenAt)),
    };
  }

  /** Forgets blocks that are too short to report, so that the phases keep their time. */
  private settleStall(endedAt: number): number | undefined {
    this.blocks = joinBlocks(this.blocks, this.handshake?.blocks ?? NO_BLOCKS);
    const stallMs = blockedMs(this.blocks, this.startedAt, endedAt);
    if (stallMs >= (this.cold && this.isWarmUp(endedAt) ? MIN_FIRST_STALL_MS : MIN_STALL_MS)) return stallMs;
    this.blocks = NO_BLOCKS;
    return undefined;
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
    const last = openCalls.pop() as OpenCall;
    if (last !== this) openCalls[(last.index = this.index)] = last;
    if (openCalls.length === 0 && onIdle) whenNoCallIsOpen(onIdle);
    this.release();
    const stallMs = this.settleStall(endedAt);
    follower.onEnd({
      startedAt,
      endedAt,
      connection: this.connection(),
      reply,
      trailer: trailers ? (name) => findHeader(trailers, name) : undefined,
      failure,
      stallMs,
      unread: cutShort === 'unread',
      unfinished: cutShort === 'unfinished',
    });
  }
}
