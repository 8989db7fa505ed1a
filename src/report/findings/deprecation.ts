import { endpointName, plural } from '../format';
import { about, atMostAFew, fromSummary } from './rule';

export const deprecated = fromSummary((vendor, now) => {
  const claims = vendor.endpoints
    .filter((endpoint) => endpoint.deprecated || endpoint.sunsetAt !== undefined)
    .map((endpoint) => {
      const { sunsetAt = NaN } = endpoint;
      const day = (new Date(sunsetAt).toJSON() as string | null)?.split('T')[0];
      const sunset = day
        ? ` The vendor ${sunsetAt < now ? 'was to turn' : 'will turn'} it off on ${day}.`
        : '';
      const state = endpoint.deprecated ? 'is deprecated' : 'is being retired';
      return about(
        [endpoint],
        `${endpointName(endpoint)} ${state} (${plural(endpoint.calls, 'call')}).${sunset}`,
      );
    });
  return atMostAFew(claims, 'more endpoints are deprecated or being retired');
});
