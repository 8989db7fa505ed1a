import sinon from 'sinon';
import { realTimers } from '../../src/base/real-timers';

/** sinon's fake timers, made to drive the package's own timers too. `restore()` undoes both. */
export function useOwnClock(config?: Parameters<typeof sinon.useFakeTimers>[0]) {
  const clock = sinon.useFakeTimers(config);
  const real = { ...realTimers };
  const restoreGlobals = clock.restore.bind(clock);
  Object.assign(realTimers, {
    setTimeout,
    setInterval,
    setImmediate,
    clearTimeout,
    now: () => performance.now(),
  });
  clock.restore = () => {
    Object.assign(realTimers, real);
    restoreGlobals();
  };
  return clock;
}
