// Pairs the spans that Sentry and @vercel/otel make for each request with our calls. Neither makes its span the
// active one, so they are matched by method and URL. Sentry starts its span in the same turn as our handler,
// before or after it; Vercel starts its own around `fetch()`, some time before.
import { type Context, trace } from '@opentelemetry/api';
import type { Destination } from '../capture/call-record';
import { HAS_CREATION_CHANNEL } from '../capture/http-creation';
import { realTimers } from '../base/real-timers';
import { foreignDestination, foreignMethod } from './foreign-span';
import { type SdkSpan, scopeName } from './sdk-span';
import { sentryIsolationScope } from './tracers/sentry';
import type { Adopter } from './stock-spans';

interface Offer {
  readonly key: string;
  readonly parent: Context | undefined;
  /** The span goes to another backend than ours would, so it does not replace ours. */
  readonly elsewhere: boolean;
}

/** Past this many, the oldest is let go, and its call has two spans. */
const MAX_UNPAIRED = 1000;

const offers = new Map<SdkSpan, Offer>();
const waiting = new Map<Adopter, { readonly key: string; readonly scope: object | undefined }>();

/** Without the query, which Sentry filters, and with the path spelt as `URL` would. */
function keyOf(method: string, { host, path }: Destination): string {
  return `${method.toUpperCase()} ${host}${new URL(`http://host/${path}`).pathname}`;
}

function keep<Key, Value>(unpaired: Map<Key, Value>, key: Key, value: Value, pastThisTurn: boolean): void {
  if (unpaired.size >= MAX_UNPAIRED) unpaired.delete(unpaired.keys().next().value as Key);
  unpaired.set(key, value);
  if (!pastThisTurn) realTimers.nextTick(() => unpaired.delete(key));
}

const isVercelSpan = (span: SdkSpan): boolean => scopeName(span) === '@vercel/otel/fetch';

export function isTracerSpan(span: SdkSpan): boolean {
  const origin = span.attributes['sentry.origin'];
  return isVercelSpan(span) || (typeof origin === 'string' && origin.startsWith('auto.http.'));
}

/** The requests of one scope are sent in the order of their making. Another scope's may be waiting in vain. */
function waiterFor(span: SdkSpan, key: string): Adopter | undefined {
  const transport = String(span.attributes['sentry.origin']).endsWith('fetch') ? 'undici' : 'http';
  const scope = sentryIsolationScope();
  const matches = [...waiting].filter(
    ([{ request }, waiter]) => waiter.key === key && request.transport === transport,
  );
  return (matches.find(([, waiter]) => waiter.scope === scope) ?? matches.at(-1))?.[0];
}

export function offerTracerSpan(span: SdkSpan, parent: Context | undefined, elsewhere = false): void {
  const method = foreignMethod(span);
  const destination = foreignDestination(span);
  if (method === undefined || !destination) return;
  const key = keyOf(method, destination);
  const isEarly = isVercelSpan(span);
  const adopter = isEarly ? undefined : waiterFor(span, key);
  if (!adopter) return keep(offers, span, { key, parent, elsewhere }, isEarly);
  waiting.delete(adopter);
  adopter.adopt(span, elsewhere);
}

export function withdrawTracerSpan(span: SdkSpan): void {
  offers.delete(span);
}

/** Hands the adopter its call's span: now, or, if `mayFollow`, as soon as that starts. */
export function seekTracerSpan(adopter: Adopter, mayFollow: boolean): void {
  if (offers.size === 0 && !mayFollow) return;
  const { request, parent } = adopter;
  const key = keyOf(request.method, request.destination);
  const matches = [...offers].filter(([, offer]) => offer.key === key);
  const hasOurParent = ([, offer]: [SdkSpan, Offer]): boolean =>
    offer.parent !== undefined && trace.getSpan(offer.parent) === trace.getSpan(parent);
  const [span, offer] = matches.find(hasOurParent) ?? matches[0] ?? [];
  if (span && offer) {
    offers.delete(span);
    adopter.adopt(span, offer.elsewhere);
  } else if (mayFollow) {
    // Without the channel, Sentry sees a request only when its headers are written.
    const mayBeLate = request.transport === 'http' && !HAS_CREATION_CHANNEL;
    keep(waiting, adopter, { key, scope: sentryIsolationScope() }, mayBeLate);
  }
}

export function stopSeekingTracerSpan(adopter: Adopter): void {
  waiting.delete(adopter);
}
