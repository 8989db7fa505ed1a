// undici tells of an abort only once the request has a connection, which may be never. The signals show it at
// once. They are watched from outside: a listener of ours would count against the application's limit.
import { type FiredTimer, firedTimer, linger } from './deadlines';
import { onMethod, stopAll, type Stop } from '../base/hooks';

export interface Abort {
  readonly reason: unknown;
  readonly timer: FiredTimer | undefined;
}

let justSubscribed: object | undefined;
/** The signal is held weakly, or its reason would never be collected. */
let latest: { readonly signal: WeakRef<AbortSignal>; readonly timer: FiredTimer | undefined } | undefined;

const forgetSubscription = (): void => (justSubscribed = undefined);

/** A client subscribes to its signal right before it makes the request. So may other code: this is a candidate. */
export function takeSubscribedSignal(): object | undefined {
  const signal = justSubscribed;
  justSubscribed = undefined;
  return signal;
}

/** Of any signal in the process. */
export function latestAbort(): Abort | undefined {
  return latest && { reason: latest.signal.deref()?.reason, timer: latest.timer };
}

/** Has to run before the first request, whose client subscribes before anything else shows. */
export function watchSubscriptions(): Stop {
  return onMethod(
    EventTarget.prototype,
    'addEventListener',
    'before',
    function (this: object, type: unknown) {
      if (type !== 'abort') return;
      if (!justSubscribed) void Promise.resolve().then(forgetSubscription);
      // oxlint-disable-next-line typescript/no-this-alias
      justSubscribed = this;
    },
  );
}

export function watchAborts(onAbort: (signal: AbortSignal, abort: Abort) => void): Stop {
  return stopAll(
    onMethod(EventTarget.prototype, 'dispatchEvent', 'before', function (this: unknown) {
      if (!(this instanceof AbortSignal)) return;
      const timer = firedTimer();
      latest = { signal: new WeakRef(this), timer };
      if (timer) linger(timer);
      onAbort(this, { reason: this.reason, timer });
    }),
    () => (latest = undefined),
  );
}
