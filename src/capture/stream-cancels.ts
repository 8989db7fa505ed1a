import { firedTimer, linger } from './deadlines';
import { onChannel, onMethod, stopAll, type Stop } from '../base/hooks';

function lingerIfInTimer(): void {
  const timer = firedTimer();
  if (timer) linger(timer);
}

/**
 * A timer that cancels the reader of a decoded stream reaches the fetch behind it only through promises. The hook
 * waits for a connection of undici, so that it does not load web streams into a process that has no use for them.
 */
export function watchStreamCancels(): Stop {
  let stopHook: Stop | undefined;
  const hook = (): void => {
    stopHook ??= onMethod(ReadableStreamDefaultReader.prototype, 'cancel', 'before', lingerIfInTimer);
  };
  return stopAll(onChannel('undici:client:connected', hook), () => stopHook?.());
}
