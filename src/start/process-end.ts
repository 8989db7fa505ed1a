// The one set of listeners for the end of a process. The flush and the report both hear of it from here.
import { isMainThread } from 'node:worker_threads';
import { PROCESS_END } from '../base/global-keys';
import type { Stop } from '../base/hooks';
import { realTimers } from '../base/real-timers';

const SIGNALS: readonly NodeJS.Signals[] = ['SIGTERM', 'SIGINT'];
const LAST_CHANCE_MS = 50;

export interface LastWork {
  /** The event loop is empty. */
  onDrain?(): unknown;
  /** A signal has come, and the application decides what it does. */
  onHandledSignal?(): unknown;
  /** A signal ends the process once this has settled. */
  beforeDeath?(): Promise<unknown>;
  /** Nothing asynchronous runs after this. A death by a signal has no exit code. */
  onEnd(exitCode?: number): void;
}

const works = new Set<LastWork>();
/** A `once` listener that is ahead of ours has been removed by the time that we count. */
const justLeft = new Set<unknown>();

function onListenerRemoved(event: NodeJS.Signals, listener: unknown): void {
  if (listener === onSignal || !SIGNALS.includes(event)) return;
  justLeft.add(event);
  void Promise.resolve().then(() => justLeft.delete(event));
}

/**
 * The `signal-exit` package, which many libraries use, ends the process only when it finds no listener but its
 * own. Its listeners therefore do not mean that the application takes charge. It keeps their count in these.
 */
function signalExitListeners(): number {
  const emitters: ({ count?: number } | undefined)[] = [
    Reflect.get(globalThis, Symbol.for('signal-exit emitter')),
    Reflect.get(process, '__signal_exit_emitter__'),
  ];
  return emitters.reduce((sum, emitter) => sum + (emitter?.count ?? 0), 0);
}

async function dieOf(signal: NodeJS.Signals): Promise<void> {
  // Without a listener the signal has its default effect again, so a second one ends the process at once.
  realTimers.nextTick(() => listen('off'));
  function die(): void {
    process.off('exit', die);
    onExit();
    process.kill(process.pid, signal);
  }
  // The application runs on meanwhile. It must not reach an exit code that it would not have had.
  process.prependListener('exit', die);
  await Promise.all([...works].map(async (work) => work.beforeDeath?.()));
  die();
  // Listeners of `signal-exit` hear the signal only if the loop turns once more.
  realTimers.setTimeout(() => {}, LAST_CHANCE_MS);
}

function onSignal(signal: NodeJS.Signals | undefined): void {
  // `process.emit('SIGINT')` passes no name, and ends no process.
  if (!signal) return;
  if (!justLeft.has(signal) && process.listenerCount(signal) <= 1 + signalExitListeners())
    return void dieOf(signal);
  // A handler may count the listeners, or remove itself and raise the signal again: it must not find ours.
  process.off(signal, onSignal);
  // Ours is back by the next tick, for a handler that raises it after an await, as that of NestJS does.
  realTimers.nextTick(() => works.size > 0 && process.prependListener(signal, onSignal));
  for (const work of works) work.onHandledSignal?.();
}

const onDrain = (): void => works.forEach((work) => work.onDrain?.());
const onExit = (code?: number): void => works.forEach((work) => work.onEnd(code));

function listen(method: 'on' | 'off'): void {
  process[method]('beforeExit', onDrain)[method]('exit', onExit)[method]('removeListener', onListenerRemoved);
  if (!isMainThread) return;
  // First in line, so that it can leave before the application's handlers look at the list.
  for (const signal of SIGNALS) process[method === 'on' ? 'prependListener' : method](signal, onSignal);
}

function add(work: LastWork): Stop {
  if (works.size === 0) listen('on');
  works.add(work);
  return () => {
    if (works.delete(work) && works.size === 0) listen('off');
  };
}

// On globalThis, because two copies of this package would each take the other's listener for the application's.
const shared = globalThis as { [PROCESS_END]?: typeof add };

export const atProcessEnd = (work: LastWork): Stop => (shared[PROCESS_END] ??= add)(work);
