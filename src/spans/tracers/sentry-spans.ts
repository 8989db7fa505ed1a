import { contained } from '../../base/contain';
import { warnOnce } from '../../base/warn';
import { asSdkSpan, type SentryClient, sentryClient } from './sentry';
import { isTracerSpan, offerTracerSpan } from '../tracer-spans';

let watched: SentryClient | undefined;

function onSpanStart(client: SentryClient, started: object): void {
  const span = asSdkSpan(started);
  if (span) {
    const isRequest = isTracerSpan(span) && span.attributes['sentry.op'] !== 'http.server';
    if (isRequest) offerTracerSpan(span, undefined, client.traceProvider === undefined);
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
