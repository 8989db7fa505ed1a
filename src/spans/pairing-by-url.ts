// Pairs calls with foreign spans that are never the active one, by method and URL. Either side may come first.
import { type Context, trace } from '@opentelemetry/api';
import { realTimers } from '../base/real-timers';
import type { Destination } from '../capture/call-record';
import { Groups } from '../capture/groups';
import { type Adopter, foreignDestination, foreignMethod } from './foreign-span';
import type { SdkSpan } from './sdk-span';

export interface Offer {
  readonly parent?: Context;
  /** The span goes to another backend than ours would, so it does not replace ours. */
  readonly elsewhere?: boolean;
  /** For a span that starts in the same turn as its request. Without it, the span is kept until it is withdrawn. */
  readonly madeFor?: { readonly transport: string; readonly scope: object | undefined };
}

/** Past this many, the oldest is let go, and its call has two spans. */
const MAX_UNPAIRED = 1000;

class Unpaired<Member, Details> {
  private readonly details = new Map<Member, { readonly key: string; readonly details: Details }>();
  private readonly groups = new Groups<Member>();

  get isEmpty(): boolean {
    return this.details.size === 0;
  }

  keep(key: string, member: Member, details: Details, pastThisTurn: boolean): void {
    this.drop(member);
    if (this.details.size >= MAX_UNPAIRED) this.drop(this.details.keys().next().value as Member);
    this.details.set(member, { key, details });
    this.groups.add(key, member);
    if (!pastThisTurn) realTimers.nextTick(() => this.drop(member));
  }

  /** Takes out the first under `key` that `fits`, or else the oldest or the newest. */
  take(
    key: string,
    fits: (details: Details) => boolean,
    orElse: 'oldest' | 'newest',
  ): [Member, Details] | undefined {
    let found: [Member, Details] | undefined;
    for (const member of this.groups.get(key)) {
      const { details } = this.details.get(member)!;
      const isFit = fits(details);
      if (isFit || !found || orElse === 'newest') found = [member, details];
      if (isFit) break;
    }
    if (found) this.drop(found[0]);
    return found;
  }

  drop(member: Member): void {
    const kept = this.details.get(member);
    if (!kept) return;
    this.details.delete(member);
    this.groups.delete(kept.key, member);
  }
}

const offers = new Unpaired<SdkSpan, Offer>();
/** Each with the scope in which it was made. */
const waiting = new Unpaired<Adopter, object | undefined>();

/** Without the query, which Sentry filters, and with the path spelt as `URL` would. */
function keyOf(method: string, { host, path }: Destination): string {
  return `${method.toUpperCase()} ${host}${new URL(`http://host/${path}`).pathname}`;
}

export function offerByUrl(span: SdkSpan, offer: Offer): void {
  const method = foreignMethod(span);
  const destination = foreignDestination(span);
  if (method === undefined || !destination) return;
  const key = keyOf(method, destination);
  const { madeFor } = offer;
  // The requests of one scope are sent in the order of their making. Another scope's may be waiting in vain.
  const waiter =
    madeFor && waiting.take(`${madeFor.transport} ${key}`, (scope) => scope === madeFor.scope, 'newest');
  if (waiter) waiter[0].adopt(span, offer.elsewhere);
  else offers.keep(key, span, offer, !madeFor);
}

export function withdrawOffer(span: SdkSpan): void {
  offers.drop(span);
}

/** Hands the adopter its call's span, if that has been offered. */
export function adoptByUrl(adopter: Adopter): boolean {
  if (offers.isEmpty) return false;
  const { request, parent } = adopter;
  const hasOurParent = (offer: Offer): boolean =>
    offer.parent !== undefined && trace.getSpan(offer.parent) === trace.getSpan(parent);
  const found = offers.take(keyOf(request.method, request.destination), hasOurParent, 'oldest');
  if (found) adopter.adopt(found[0], found[1].elsewhere);
  return found !== undefined;
}

/** Has the adopter wait for a span that is yet to start. */
export function waitByUrl(adopter: Adopter, scope: object | undefined, pastThisTurn: boolean): void {
  const { transport, method, destination } = adopter.request;
  waiting.keep(`${transport} ${keyOf(method, destination)}`, adopter, scope, pastThisTurn);
}

export function stopWaitingByUrl(adopter: Adopter): void {
  waiting.drop(adopter);
}
