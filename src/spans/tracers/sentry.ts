// Sentry's own tracer takes no span processor, and by default Sentry 11 does not use OpenTelemetry at all. This
// file alone reaches inside Sentry: for its client, which tells of each new span, for its scope, and for the fields
// of a span, which it has no method to list. They are the same in Sentry 10 and 11.
import type { Attributes, Context, HrTime } from '@opentelemetry/api';
import { contained } from '../../base/contain';
import { warnOnce } from '../../base/warn';
import { HAS_CREATION_CHANNEL } from '../../capture/http-creation';
import type { Adopter } from '../foreign-span';
import { offerByUrl, waitByUrl } from '../pairing-by-url';
import type { SdkSpan } from '../sdk-span';

interface SentryClient {
  on(hook: 'spanStart', listener: (span: object) => void): unknown;
  getOptions(): { tracesSampleRate?: number; tracesSampler?: unknown };
  /** Set where Sentry has registered a tracer provider. */
  readonly traceProvider?: object;
}

interface Carrier {
  readonly defaultCurrentScope?: { getClient?(): SentryClient | undefined };
  readonly acs?: { getIsolationScope?(): object };
}

const FIELDS: Record<string | symbol, string | undefined> = {
  name: '_name',
  attributes: '_attributes',
  events: '_events',
  status: '_status',
};

let watched: SentryClient | undefined;

function carrier(): Carrier | undefined {
  const carriers = (globalThis as { __SENTRY__?: Record<string, Carrier> & { version?: string } }).__SENTRY__;
  return carriers?.[carriers.version ?? ''];
}

export const sentryClient = (): SentryClient | undefined => carrier()?.defaultCurrentScope?.getClient?.();

/** Stands for the inbound request or the job that is being served. */
const isolationScope = (): object | undefined => carrier()?.acs?.getIsolationScope?.();

export function isTracing(client: SentryClient | undefined): boolean {
  const { tracesSampleRate, tracesSampler } = client?.getOptions() ?? {};
  return Boolean(tracesSampleRate || tracesSampler);
}

export const sentryAttributes = (span: object): Attributes | undefined =>
  (span as { _attributes?: Attributes })._attributes;

/** A span of Sentry's own tracer, under the names of the SDK's. Undefined for any other span. */
function asSdkSpan(span: object): SdkSpan | undefined {
  const { _startTime: seconds, _events: events } = span as { _startTime?: unknown; _events?: unknown };
  if (!sentryAttributes(span) || typeof seconds !== 'number' || !Array.isArray(events)) return undefined;
  const startTime: HrTime = [Math.floor(seconds), (seconds % 1) * 1e9];
  return new Proxy(span, {
    get(_, name) {
      if (name === 'startTime') return startTime;
      const value: unknown = Reflect.get(span, FIELDS[name] ?? name);
      if (name === 'status') return value ?? { code: 0 };
      // Sentry tells its spans apart by identity, so it must never meet the proxy.
      return typeof value === 'function' ? value.bind(span) : value;
    },
    set: (_, name, value) => Reflect.set(span, FIELDS[name] ?? name, value),
  }) as SdkSpan;
}

export function isSentryRequest({ attributes }: SdkSpan): boolean {
  const origin = attributes['sentry.origin'];
  return (
    typeof origin === 'string' && origin.startsWith('auto.http.') && attributes['sentry.op'] !== 'http.server'
  );
}

/** Sentry starts a request's span in the same turn as we see the request, before or after that. */
export function offerSentrySpan(span: SdkSpan, parent: Context | undefined, elsewhere = false): void {
  const transport = String(span.attributes['sentry.origin']).endsWith('fetch') ? 'undici' : 'http';
  offerByUrl(span, { parent, elsewhere, madeFor: { transport, scope: isolationScope() } });
}

export function waitForSentrySpan(adopter: Adopter): void {
  // Without the channel, Sentry sees a request only when its headers are written.
  waitByUrl(adopter, isolationScope(), adopter.request.transport === 'http' && !HAS_CREATION_CHANNEL);
}

function onSpanStart(client: SentryClient, started: object): void {
  const span = asSdkSpan(started);
  if (span) {
    if (isSentryRequest(span)) offerSentrySpan(span, undefined, client.traceProvider === undefined);
    // The spans of the SDK, which Sentry 10 may run on, reach our processor.
  } else if (!('attributes' in started) && (started as { isRecording?(): boolean }).isRecording?.()) {
    warnOnce('This version of Sentry is not known, so its spans for vendor calls keep their URLs.');
  }
}

/** From now on, offers Sentry's spans for requests to our calls. Returns whether Sentry is running. */
export function watchSentry(): boolean {
  const client = sentryClient();
  if (client && client !== watched) {
    watched = client;
    client.on(
      'spanStart',
      contained("The start of one of Sentry's spans", (span: object) => onSpanStart(client, span)),
    );
  }
  return client !== undefined;
}
