import { firedTimer, linger } from './deadlines';
import { onMethod, type Stop } from '../base/hooks';

function lingerIfInTimer(): void {
  const timer = firedTimer();
  if (timer) linger(timer);
}

/** A timer that cancels the reader of a decoded stream reaches the fetch behind it only through promises. */
export function watchStreamCancels(): Stop {
  return onMethod(ReadableStreamDefaultReader.prototype, 'cancel', 'before', lingerIfInTimer);
}
