import { endpointName, plural } from '../format';
import { atMostAFew, fromSummary } from './rule';

export const deprecated = fromSummary((vendor, now) => {
  const messages = vendor.endpoints
    .filter((endpoint) => endpoint.deprecated || endpoint.sunsetAt !== undefined)
    .map((endpoint) => {
      const { sunsetAt = NaN } = endpoint;
      const day = (new Date(sunsetAt).toJSON() as string | null)?.split('T')[0];
      const sunset = day ? `; its sunset ${sunsetAt < now ? 'was' : 'is'} on ${day}` : '';
      const state = endpoint.deprecated ? 'is deprecated' : 'is being retired';
      return `${endpointName(endpoint)} ${state} (${plural(endpoint.calls, 'call')})${sunset}.`;
    });
  return atMostAFew(messages, 'more endpoints are deprecated or being retired');
});
