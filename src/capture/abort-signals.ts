// undici tells of an abort only once the request has a connection, which may be never. The signals show it at
// once. They are watched from outside: a listener of ours would count against the application's limit.
import { type FiredTimer, firedTimer, linger } from './deadlines';
import { onMethod, stopAll, type Stop } from '../base/hooks';

export interface Abort {
  readonly reason: unknown;
  readonly timer: FiredTimer | undefined;
}

let justSubscribed: object | undefined;
let latest: Abort | undefined;

const forgetSubscription = (): void => (justSubscribed = undefined);

/** A client subscribes to its signal right before it makes the request. So may other code: this is a candidate. */
export function takeSubscribedSignal(): object | undefined {
  const signal = justSubscribed;
  justSubscribed = undefined;
  return signal;
}

/** Of any signal in the process. */
export function latestAbort(): Abort | undefined {
  return latest;
}

export function watchAbortSignals(onAbort: (signal: AbortSignal, abort: Abort) => void): Stop {
  return stopAll(
    onMethod(EventTarget.prototype, 'addEventListener', 'before', function (this: object, type: unknown) {
      if (type !== 'abort') return;
      if (!justSubscribed) void Promise.resolve().then(forgetSubscription);
      // oxlint-disable-next-line typescript/no-this-alias
      justSubscribed = this;
    }),
    onMethod(EventTarget.prototype, 'dispatchEvent', 'before', function (this: unknown) {
      if (!(this instanceof AbortSignal)) return;
      latest = { reason: this.reason, timer: firedTimer() };
      if (latest.timer) linger(latest.timer);
      onAbort(this, latest);
    }),
    () => (latest = undefined),
  );
}
