import { isMainThread } from 'node:worker_threads';
import { noteStall, stalledMs } from '../export/apidepth/stalls';
import { endOpenCalls } from '../capture/open-call';
import { realTimers } from '../base/real-timers';
import { endAllBodies } from '../capture/unread-bodies';
import { flushClusterWorkers, flushWhenPrimaryAsks } from './cluster-link';
import { EXIT_SIGNALS, watchSignalHandlers } from './signal-handlers';
import { linkThreads } from './thread-link';

const FLUSH_LIMIT_MS = 4000;
const SHORTEST_FLUSH_LIMIT_MS = 600;
const LAST_CHANCE_MS = 50;

export interface ExitTarget {
  /** Whether a span has ended since the last flush began. */
  readonly hasNewSpans: boolean;
  /** How long the user's timeouts allow an export to take. */
  readonly patienceMs: number;
  flushOurs(): Promise<void>;
  /** Ends the exports that are under way. */
  hangUp(): void;
  reportUnsent(): void;
}

/** Resolves with whether `work` ended in time. Keeps the process alive meanwhile, for at least one loop turn. */
function within(limitMs: number, work: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = realTimers.setTimeout(resolve, limitMs, false);
    void work.then(() => {
      realTimers.clearTimeout(timer);
      realTimers.setImmediate(resolve, true);
    });
  });
}

/** Flushes when the event loop drains, and on SIGTERM and SIGINT. Returns a function that removes the hooks. */
export function flushAtExit(target: ExitTarget): () => void {
  const threads = linkThreads(() => target.flushOurs());
  const flushAll = (): Promise<unknown> => Promise.all([target.flushOurs(), threads.flushWorkers()]);
  const leaveCluster = flushWhenPrimaryAsks(flushAll);
  const handlers = watchSignalHandlers();
  const limitMs = (): number => Math.max(FLUSH_LIMIT_MS, target.patienceMs);
  let hooked = true;
  let drainedBefore = false;

  async function onDrain(): Promise<void> {
    // The flush itself makes the loop drain again.
    if (drainedBefore && !target.hasNewSpans) return;
    drainedBefore = true;
    endAllBodies();
    const finished = await within(Math.max(SHORTEST_FLUSH_LIMIT_MS, limitMs() - stalledMs()), flushAll());
    target.hangUp();
    // Only our exports hold the process now, unless a listener of the application's has given it new work.
    if (finished || process.listenerCount('beforeExit') > 1) return;
    realTimers.setTimeout(() => process.exit(), LAST_CHANCE_MS).unref();
  }

  async function flushAndDie(signal: NodeJS.Signals): Promise<void> {
    // Without a listener the signal has its default effect again, so a second one ends the process at once.
    realTimers.nextTick(unhook);
    const die = (): void => void process.kill(process.pid, signal);
    // The application runs on during the flush. It must not reach an exit code that it would not have had.
    process.prependListener('exit', die);
    endOpenCalls();
    await within(limitMs(), Promise.all([flushAll(), flushClusterWorkers()]));
    target.reportUnsent();
    process.off('exit', die);
    die();
    // Listeners of `signal-exit` hear the signal only if the loop turns once more.
    realTimers.setTimeout(() => {}, LAST_CHANCE_MS);
  }

  async function flushBesideHandler(signal: NodeJS.Signals): Promise<void> {
    // A handler may count the listeners, or remove itself and raise the signal again: it must not find ours.
    process.off(signal, onSignal);
    // Ours is back by the next tick, for a handler that raises it after an await, as that of NestJS does.
    realTimers.nextTick(() => hooked && process.prependListener(signal, onSignal));
    const startedAt = realTimers.now();
    await within(limitMs(), flushAll());
    noteStall(realTimers.now() - startedAt);
  }

  function onSignal(signal: NodeJS.Signals | undefined): void {
    // `process.emit('SIGINT')` passes no name, and ends no process.
    if (!signal) return;
    void (handlers.takeCharge(signal) ? flushBesideHandler(signal) : flushAndDie(signal));
  }

  const onBeforeExit = (): void => void onDrain();
  const onExit = (): void => target.reportUnsent();

  function unhook(): void {
    hooked = false;
    process.off('beforeExit', onBeforeExit);
    process.off('exit', onExit);
    handlers.stopWatching();
    for (const signal of EXIT_SIGNALS) process.off(signal, onSignal);
  }

  process.on('beforeExit', onBeforeExit);
  process.on('exit', onExit);
  // First in line, so that it can leave before the application's handlers look at the list.
  if (isMainThread) for (const signal of EXIT_SIGNALS) process.prependListener(signal, onSignal);
  return () => {
    unhook();
    threads.close();
    leaveCluster();
  };
}
