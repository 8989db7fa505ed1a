import {
  type Attribution,
  type CallSeries,
  type EndpointIdentity,
  type InboundRequest,
  MIN_FAN_OUT,
  MIN_REPEATS,
} from '../../facts/attribution';
import { endpointName, formatCount, formatMs, plural } from '../format';
import { about, atMostAFew, type Rule } from './rule';

const MAX_PLACES = 100;
const SERIAL = { count: 3, savableMs: 500 };

/** A route that shows a pattern on an endpoint, by its worst request. */
interface Place extends CallSeries {
  readonly route?: string;
  readonly source?: string;
  readonly endpoint: EndpointIdentity;
  readonly times: number;
}

const seen = (times: number): string => (times > 1 ? ` (seen ${plural(times, 'time')})` : '');

const isWorse = (a: CallSeries, b: CallSeries): boolean => (a.count - b.count || a.ms - b.ms) > 0;

function pattern(
  seriesOf: (attribution: Attribution) => CallSeries | undefined,
  least: number,
  howOften: (count: string) => string,
  advice: string,
): Rule {
  return () => {
    const places = new Map<string, Place>();
    return {
      onAttribution(attribution) {
        const series = seriesOf(attribution);
        if (!series) return;
        const { route, source, endpoint } = attribution;
        const key = `${route} ${endpointName(endpoint)}`;
        const known = places.get(key);
        if (!known && places.size >= MAX_PLACES) return;
        const worst = known && isWorse(known, series) ? known : { ...series, route, source, endpoint };
        // Each series reaches its least count once.
        places.set(key, { ...worst, times: (known?.times ?? 0) + (series.count === least ? 1 : 0) });
      },
      claims() {
        const claims = [...places.values()]
          .sort((a, b) => b.ms * b.times - a.ms * a.times)
          .map(({ route, source, endpoint, count, ms, times }) => {
            const message =
              `One ${route ?? 'request'} calls ${endpointName(endpoint)} ${howOften(formatCount(count))}` +
              `${source ? ` at ${source}` : ''}, which costs it ${formatMs(ms)}${seen(times)}. ${advice}`;
            return { ...about([endpoint], message), route };
          });
        return atMostAFew(claims, 'more routes and endpoints show the same');
      },
    };
  };
}

export const nPlusOne = pattern(
  ({ fanOut }) => fanOut,
  MIN_FAN_OUT,
  (count) => `for ${count} different ids`,
  'This is an N+1: use a list or batch call, or a cache.',
);

export const repeatedCalls = pattern(
  ({ repeats }) => repeats,
  MIN_REPEATS,
  (count) => `${count} times with the same URL`,
  'Make the call once, and pass the answer on.',
);

export const serialCalls: Rule = () => {
  const routes = new Map<string, NonNullable<InboundRequest['serial']> & { times: number }>();
  return {
    onInbound({ route, serial }) {
      if (!serial || serial.count < SERIAL.count || serial.savableMs < SERIAL.savableMs) return;
      const known = routes.get(route);
      if (!known && routes.size >= MAX_PLACES) return;
      const worst = known && known.savableMs > serial.savableMs ? known : serial;
      routes.set(route, { ...worst, times: (known?.times ?? 0) + 1 });
    },
    claims() {
      const claims = [...routes]
        .sort(([, a], [, b]) => b.savableMs * b.times - a.savableMs * a.times)
        .map(([route, { count, savableMs, times }]) => ({
          route,
          message:
            `One ${route} makes ${formatCount(count)} different reads one after another${seen(times)}. If they do ` +
            `not depend on each other, Promise.all could save it ${formatMs(savableMs)}.`,
        }));
      return atMostAFew(claims, 'more routes make their reads one after another');
    },
  };
};
