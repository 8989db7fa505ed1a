// An application's fake timers replace the globals and the exports of node:timers. Ours must not be among
// those that its tests count, run to the end or leave hanging.
import { AsyncResource } from 'node:async_hooks';
import { Socket } from 'node:net';
import { performance } from 'node:perf_hooks';
import timers from 'node:timers';
import { symbolField } from './hooks';

type StartTimer = <Args extends unknown[]>(
  callback: (...args: Args) => void,
  ms: number,
  ...args: Args
) => NodeJS.Timeout;

export interface Timers {
  setTimeout: StartTimer;
  setInterval: StartTimer;
  /** Also ends an interval. */
  clearTimeout(timer: NodeJS.Timeout | undefined): void;
  setImmediate<Args extends unknown[]>(
    callback: (...args: Args) => void,
    ...args: Args
  ): { unref(): unknown };
  nextTick(callback: () => void): void;
  /** `performance.now()`. */
  now(): number;
}

type TimeoutClass = new (
  callback: unknown,
  ms: number,
  args: unknown[],
  repeats: boolean,
  holdsProcess: boolean,
) => NodeJS.Timeout;

/** For fakes installed before we were loaded. A socket's idle timer is still real, and leads to Node's class. */
function timersBehindFakes(): Pick<Timers, 'setTimeout' | 'setInterval' | 'setImmediate'> | undefined {
  const socket = new Socket().setTimeout(1000);
  const Timeout = symbolField(socket, 'timeout')?.constructor as TimeoutClass | undefined;
  socket.setTimeout(0);
  if (Timeout?.name !== 'Timeout') return undefined;
  return {
    setTimeout: (callback, ms, ...args) => new Timeout(callback, ms, args, false, true).refresh(),
    setInterval: (callback, ms, ...args) => new Timeout(callback, ms, args, true, true).refresh(),
    setImmediate: (callback, ...args) => new Timeout(callback, 1, args, false, true).refresh(),
  };
}

const { setTimeout, setInterval, setImmediate } = timers;

/** Those of sinon, Jest and Vitest carry a mark, and those of node:test are bound functions. */
function isFake(start: object): boolean {
  // All of Bun's own timers read as native code.
  const isBound = !process.versions.bun && Function.prototype.toString.call(start).includes('[native code]');
  return 'clock' in start || '_isMockFunction' in start || isBound;
}

const anyIsFake = [setTimeout, setInterval, setImmediate].some(isFake);

/** A timer that is started in this scope does not keep the async context of a call alive. */
export const outsideAnyCall = new AsyncResource('apidepth-otel');

/** Call these through the object, where our own tests can put a clock of theirs. */
export const realTimers: Timers = {
  ...((anyIsFake ? timersBehindFakes() : undefined) ?? { setTimeout, setInterval, setImmediate }),
  clearTimeout: (timer) => void timer?.close(),
  nextTick: Object.hasOwn(Reflect.get(process, 'nextTick'), 'clock')
    ? (callback) => void Promise.resolve().then(callback)
    : process.nextTick.bind(process),
  now: performance.now.bind(performance),
};
