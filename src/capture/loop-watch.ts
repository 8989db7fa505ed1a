// Finds the blocks of the event loop that held a call up. It has no timer: an unreferenced immediate runs
// once in each turn that the loop makes anyway, and only while a call is open.
import { performance } from 'node:perf_hooks';
import { contained } from '../base/contain';
import { outsideAnyCall, realTimers } from '../base/real-timers';
import { type CpuTimes, ownShare, readCpuTimes } from './cpu-times';

/** A stretch in which the loop did not look at its sockets. No two overlap. */
export interface Block {
  readonly from: number;
  readonly to: number;
  /** The part of it that was the application's doing. For the rest, the process waited for a CPU. */
  readonly ownShare: number;
  readonly turn: number;
  /** The loop's total idle time at `to`. */
  readonly idleMs: number;
}

/** What the loop does without waiting, up to the end of its turn. */
export interface Stretch {
  endedAt: number;
}

export const NO_BLOCKS: readonly Block[] = [];

const MIN_BLOCK_MS = 8;
const MAX_TLS_WORK_MS = 50;
const MAX_BLOCKS = 64;
/** A block may have delayed a step that gives no event, if the wait after it was at most this part of it. */
const UNSEEN_STEP_SHARE = 0.15;

const timing = performance.nodeTiming as { idleTime: number; uvMetricsInfo?: { events: number } };
const blocks: Block[] = [];
let isNeeded: (() => boolean) | undefined;
let turn = 0;
let stretch: Stretch | undefined;
let sampledAt = 0;
let idleMs = 0;
let ioEvents: number | undefined;
let inSetUp = false;
let cpuTimes: CpuTimes = { ranMs: NaN, waitedMs: NaN, processMs: NaN };
let cpuReadAt = -Infinity;

function sampled(now: number, endsBlock = false): void {
  sampledAt = now;
  // A reading is dear, so they are at least a block's length apart.
  if (now - cpuReadAt < MIN_BLOCK_MS) return;
  cpuReadAt = now;
  cpuTimes = readCpuTimes(now, endsBlock);
}

/** Of the time since the last sample, Node tells how much was idle but not whether that part came first. */
function sample(now: number, workCameLast: boolean): void {
  const idleNow = timing.idleTime;
  const waitedMs = idleNow - idleMs;
  const busyMs = now - sampledAt - waitedMs;
  const since = sampledAt;
  const cpuBefore = cpuTimes;
  sampled(now, busyMs >= MIN_BLOCK_MS);
  if (busyMs >= MIN_BLOCK_MS) {
    const share = ownShare(busyMs, cpuBefore, cpuTimes);
    const block = workCameLast
      ? { from: now - busyMs, to: now, ownShare: share, turn, idleMs: idleNow }
      : { from: since, to: since + busyMs, ownShare: share, turn, idleMs };
    if (blocks.push(block) > MAX_BLOCKS) blocks.shift();
  }
  if (waitedMs > 0) endStretch(since + busyMs);
  idleMs = idleNow;
  inSetUp = false;
}

function endStretch(at: number): void {
  if (stretch) stretch.endedAt = at;
  stretch = undefined;
}

const onTurn = contained('The watch of the event loop', () => {
  const needed = isNeeded;
  isNeeded = undefined;
  if (!needed?.()) return endStretch(sampledAt);
  const now = realTimers.now();
  // Work that follows a wait is that of I/O callbacks. Without any, it was that of timers, before the wait.
  const events = timing.uvMetricsInfo?.events;
  sample(now, events === undefined || events !== ioEvents);
  ioEvents = events;
  endStretch(now);
  turn++;
  isNeeded = needed;
  watchNextTurn();
});

function watchNextTurn(): void {
  realTimers.setImmediate(onTurn).unref();
}

/** Watches from `now` for as long as `needed` says so. Gives the stretch that is running. */
export function watchLoop(now: number, needed: () => boolean): Stretch {
  if (isNeeded) sample(now, false);
  else {
    isNeeded = needed;
    sampled(now);
    idleMs = timing.idleTime;
    outsideAnyCall.runInAsyncScope(watchNextTurn);
  }
  return (stretch ??= { endedAt: Infinity });
}

/**
 * The blocks that may have delayed an event which is handled `now`. Once the loop has looked at its sockets and
 * found nothing, the vendor had not answered yet, and earlier blocks cost nothing. Give `stepsSince` where the
 * event ends many unseen steps, each of which needed a turn.
 */
export function blocksBehind(now: number, stepsSince = Infinity): readonly Block[] {
  if (!isNeeded) return NO_BLOCKS;
  sample(now, false);
  let first = blocks.length;
  for (; first > 0; first--) {
    const block = blocks[first - 1] as Block;
    const unbroken = block.idleMs === idleMs && (block.turn >= turn - 1 || block.to > stepsSince);
    if (!unbroken && now - block.to > (block.to - block.from) * UNSEEN_STEP_SHARE) break;
  }
  return first === blocks.length ? NO_BLOCKS : blocks.slice(first);
}

/** Brackets the client's own work on a new connection, which is part of connecting and no stall. */
export function beginSetUp(): void {
  if (!isNeeded) return;
  sample(realTimers.now(), false);
  inSetUp = true;
}

export function endSetUp(): void {
  if (inSetUp) sampled(realTimers.now());
  inSetUp = false;
}

/** Node checks the server's certificate just before it tells of a secure connection, with no event at the start. */
export function excuseTlsWork(): void {
  const now = realTimers.now();
  if (now - sampledAt - (timing.idleTime - idleMs) > MAX_TLS_WORK_MS) return;
  sampled(now);
  idleMs = timing.idleTime;
}

/** Both lists are in the order of time, and so is the result. */
export function joinBlocks(known: readonly Block[], found: readonly Block[]): readonly Block[] {
  if (known.length === 0 || found.length === 0) return known.length === 0 ? found : known;
  const joined: Block[] = [];
  let next = 0;
  for (const block of found) {
    for (; next < known.length && (known[next] as Block).to <= block.to; next++) {
      if (known[next] !== block) joined.push(known[next] as Block);
    }
    joined.push(block);
  }
  return next < known.length ? joined.concat(known.slice(next)) : joined;
}

const overlapMs = (block: Block, from: number, to: number): number =>
  Math.max(0, Math.min(block.to, to) - Math.max(block.from, from));

/** How much of the time between `from` and `to` lies in these blocks. */
export function blockedMs(within: readonly Block[], from: number, to: number): number {
  let total = 0;
  for (const block of within) total += overlapMs(block, from, to);
  return total;
}

/** The part of `blockedMs` that was the application's doing. */
export function stalledMs(within: readonly Block[], from: number, to: number): number {
  let total = 0;
  for (const block of within) total += overlapMs(block, from, to) * block.ownShare;
  return total;
}

/** The time between `from` and `to` that lies outside these blocks. */
export function unblockedMs(within: readonly Block[], from: number, to: number): number {
  return Math.max(0, to - from - blockedMs(within, from, to));
}
