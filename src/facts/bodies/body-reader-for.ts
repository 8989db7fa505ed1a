import type { OutgoingRequest } from '../../capture/call-record';
import type { Endpoint } from '../../vendors/catalog';
import type { BodyReader } from './body-reader';
import { readingPlan } from './reading-plan';

let readers: typeof import('./body-reader') | undefined;

/** Undefined for a call whose vendor and route ask for nothing. The readers load at the first that does. */
export function bodyReaderFor(request: OutgoingRequest, endpoint: Endpoint): BodyReader | undefined {
  const plan = readingPlan(endpoint.vendor, request.method, endpoint.template);
  if (!plan) return undefined;
  readers ??= require('./body-reader') as typeof import('./body-reader');
  return new readers.BodyReader(plan, request, endpoint);
}
