// The one set of listeners for the end of a process. The flush and the report both hear of it from here.
import { executionAsyncResource } from 'node:async_hooks';
import { isMainThread } from 'node:worker_threads';
import { contained } from '../base/contain';
import { PROCESS_END } from '../base/global-keys';
import type { Stop } from '../base/hooks';
import { realTimers } from '../base/real-timers';
import { OTHER_RUNTIME } from './runtime';

/** nodemon restarts with SIGUSR2. On Windows a process can raise neither that nor SIGHUP. */
const FATAL: readonly NodeJS.Signals[] =
  process.platform === 'win32' ? ['SIGTERM', 'SIGINT'] : ['SIGTERM', 'SIGINT', 'SIGHUP', 'SIGUSR2'];
/** Only Node shows whether a signal is real, and only its main thread hears one. */
const SIGNALS = isMainThread && !OTHER_RUNTIME ? FATAL : [];
/** npm passes on a Ctrl-C that the terminal has sent us too. A person takes longer to press it again. */
const ECHO_MS = 300;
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
  /** The application's own `exit` listeners have run since `onEnd`. */
  afterListeners?(exitCode: number): void;
}

const works = new Set<LastWork>();
/** A `once` listener that is ahead of ours has been removed by the time that we count. */
const justLeft = new Set<unknown>();
let isInSignal = false;
let isDying = false;
let hasHandledSignal = false;
let hasDrained = false;

function tellAll(tell: (work: LastWork) => unknown): void {
  for (const work of works) contained('The work at the end of the process', tell)(work);
}

function onDrain(): void {
  // A signal that the application raises as its last act is heard only if the loop turns once more. That turn
  // would run the application's own `beforeExit` listeners twice, so with those it takes a reason to expect one.
  const isAlone = process.listenerCount('beforeExit') === 1;
  if (hasHandledSignal || (isAlone && !hasDrained)) realTimers.setImmediate(() => {});
  hasHandledSignal = false;
  hasDrained = true;
  tellAll((work) => work.onDrain?.());
}

const onExit = (code: number): unknown => isDying || tellAll((work) => work.onEnd(code));
const afterListeners = (code: number): unknown => isDying || tellAll((work) => work.afterListeners?.(code));

/** `onExit` keeps its place, because a listener that calls `process.exit()` ends the process there and then. */
function onListenerAdded(event: unknown, listener: unknown): void {
  if (event !== 'exit' || listener === afterListeners) return;
  realTimers.nextTick(() => works.size > 0 && process.off('exit', afterListeners).on('exit', afterListeners));
}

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

/** `process.emit('SIGTERM')` ends no process, whatever its arguments. A real signal comes from Node's handle. */
function isReal(signal: NodeJS.Signals | undefined): signal is NodeJS.Signals {
  if (isInSignal || !signal || executionAsyncResource().constructor?.name !== 'Signal') return false;
  // The application's handler of this signal may emit another.
  isInSignal = true;
  realTimers.nextTick(() => (isInSignal = false));
  return true;
}

async function dieOf(signal: NodeJS.Signals): Promise<void> {
  isDying = true;
  // Without a listener a signal has its default effect again, so a second one ends the process at once.
  const echo = realTimers.setTimeout(stopListening, ECHO_MS);
  function die(): void {
    realTimers.clearTimeout(echo);
    process.off('exit', die);
    stopListening();
    tellAll((work) => work.onEnd());
    process.kill(process.pid, signal);
  }
  // The application runs on meanwhile. It must not reach an exit code that it would not have had.
  process.prependListener('exit', die);
  await Promise.allSettled([...works].map(async (work) => work.beforeDeath?.()));
  die();
  // Listeners of `signal-exit` hear the signal only if the loop turns once more.
  realTimers.setTimeout(() => realTimers.setImmediate(liveOn), LAST_CHANCE_MS);
}

/** The first process of a container ignores a signal that it has no listener for. */
function liveOn(): void {
  isDying = false;
  stopListening();
  if (works.size > 0) listen();
}

function onSignal(signal: NodeJS.Signals | undefined): void {
  if (isDying || !isReal(signal)) return;
  if (!justLeft.has(signal) && process.listenerCount(signal) <= 1 + signalExitListeners())
    return void dieOf(signal);
  hasHandledSignal = true;
  // A handler may count the listeners, or remove itself and raise the signal again: it must not find ours.
  process.off(signal, onSignal);
  // Ours is back by the next tick, for a handler that raises it after an await, as that of NestJS does.
  realTimers.nextTick(
    () => works.size > 0 && process.off(signal, onSignal).prependListener(signal, onSignal),
  );
  tellAll((work) => work.onHandledSignal?.());
}

function listen(): void {
  process.on('beforeExit', onDrain).on('exit', onExit);
  process.on('newListener', onListenerAdded).on('removeListener', onListenerRemoved);
  // First in line, so that it can leave before the application's handlers look at the list.
  for (const signal of SIGNALS) process.prependListener(signal, onSignal);
}

function stopListening(): void {
  process.off('beforeExit', onDrain).off('exit', onExit).off('exit', afterListeners);
  process.off('newListener', onListenerAdded).off('removeListener', onListenerRemoved);
  for (const signal of SIGNALS) process.off(signal, onSignal);
}

function add(work: LastWork): Stop {
  if (works.size === 0) listen();
  works.add(work);
  return () => {
    if (works.delete(work) && works.size === 0) stopListening();
  };
}

// On globalThis, because two copies of this package would each take the other's listener for the application's.
const shared = globalThis as { [PROCESS_END]?: typeof add };

export const atProcessEnd = (work: LastWork): Stop => (shared[PROCESS_END] ??= add)(work);
