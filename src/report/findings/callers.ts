import { type Attribution, type CallSeries, MIN_FAN_OUT, MIN_REPEATS } from '../../facts/attribution';
import { endpointName, formatCount, formatMs, plural } from '../format';
import { atMostAFew, type Rule } from './rule';

const MAX_PLACES = 100;

/** A route that shows a pattern on an endpoint, by its worst request. */
interface Place extends CallSeries {
  readonly route?: string;
  readonly source?: string;
  readonly endpoint: string;
  readonly times: number;
}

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
        const { route, source } = attribution;
        const endpoint = endpointName(attribution.endpoint);
        const key = `${route} ${endpoint}`;
        const known = places.get(key);
        if (!known && places.size >= MAX_PLACES) return;
        const worst = known && known.count > series.count ? known : { ...series, route, source, endpoint };
        // Each series reaches its least count once.
        places.set(key, { ...worst, times: (known?.times ?? 0) + (series.count === least ? 1 : 0) });
      },
      messages() {
        const messages = [...places.values()]
          .sort((a, b) => b.ms * b.times - a.ms * a.times)
          .map(
            ({ route, source, endpoint, count, ms, times }) =>
              `One ${route} calls ${endpoint} ${howOften(formatCount(count))}${source ? ` at ${source}` : ''}, ` +
              `which costs it ${formatMs(ms)}${times > 1 ? ` (seen ${plural(times, 'time')})` : ''}. ${advice}`,
          );
        return atMostAFew(messages, 'more routes and endpoints show the same');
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
