import { performance } from 'node:perf_hooks';
import type { CallEndListener, CallFailure, ConnectionUse, Reply } from './call-record';
import { coldStart, type Handshake } from './handshakes';
import { type BodyState, forgetBody, type Reading, type WatchedBody, watchBody } from './unread-bodies';

let openCalls = 0;
let onIdle: (() => void) | undefined;

/** Runs `listener` once no call is open. A later request replaces it; `undefined` withdraws it. */
export function whenNoCallIsOpen(listener: (() => void) | undefined): void {
  onIdle = openCalls > 0 ? listener : undefined;
  if (openCalls === 0) listener?.();
}

/** A call in flight. Each transport extends it with its own events; it ends once, whatever they report. */
export abstract class OpenCall implements WatchedBody {
  readonly startedAt = performance.now();
  reading: Reading | undefined;
  protected reply: Reply | undefined;
  private cold: boolean | undefined;
  private handshake: Handshake | undefined;
  private queueMs = 0;
  private onEnd: CallEndListener | undefined;

  constructor(onEnd: CallEndListener) {
    this.onEnd = onEnd;
    openCalls++;
  }

  abstract bodyState(): BodyState;

  /** Lets go of whatever the transport attached for this call. */
  protected abstract release(): void;

  get ended(): boolean {
    return this.onEnd === undefined;
  }

  gotWarmConnection(): void {
    this.cold = false;
    this.queueMs = performance.now() - this.startedAt;
  }

  gotNewConnection(handshake: Handshake | undefined): void {
    this.cold = true;
    this.handshake = handshake;
  }

  gotReply(status: number, header: Reply['header']): void {
    if (this.ended) return;
    this.reply = { status, header, at: performance.now() };
    watchBody(this, this.reply.at);
  }

  end(failure?: CallFailure): void {
    this.report(performance.now(), failure, false);
  }

  endUnread(at: number): void {
    this.report(at, undefined, true);
  }

  private connection(): ConnectionUse | undefined {
    if (this.cold === undefined) return undefined;
    return this.cold
      ? coldStart(this.handshake, this.startedAt)
      : { coldStart: false, queueMs: this.queueMs };
  }

  private report(endedAt: number, failure: CallFailure | undefined, unread: boolean): void {
    const { onEnd, startedAt, reply } = this;
    if (!onEnd) return;
    this.onEnd = undefined;
    forgetBody(this);
    if (--openCalls === 0 && onIdle) whenNoCallIsOpen(onIdle);
    this.release();
    onEnd({ startedAt, endedAt, connection: this.connection(), reply, failure, unread });
  }
}
