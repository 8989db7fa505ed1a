import { channel } from 'node:diagnostics_channel';
import type { Meter } from '@opentelemetry/api';
import type { Stop } from '../capture/call-record';
import { watchInboundRequests } from '../capture/inbound-requests';
import { realTimers } from '../base/real-timers';
import { WebhookReader } from '../facts/webhook';
import { builtInVendors } from '../vendors/built-in-vendors';
import { FINISHED_WEBHOOKS } from './listeners';

/** A token for each recorder of webhooks in the process, from any copy of this package. Only the first acts. */
const turns = ((globalThis as Record<symbol, unknown>)[Symbol.for('apidepth-otel.webhook-recorders')] ??=
  []) as object[];
const finishedWebhooks = channel(FINISHED_WEBHOOKS);
/** Made at the first inbound request, which many processes never get. */
let reader: WebhookReader | undefined;

/** Publishes each webhook and, given a meter, measures it. The newest recorder with a meter comes first. */
export function recordWebhooks(meter: Meter | undefined): Stop {
  const measure =
    meter &&
    (require('../metrics/webhook-metrics') as typeof import('../metrics/webhook-metrics')).webhookMeasurer(
      meter,
    );
  const turn = {};
  if (measure) turns.unshift(turn);
  else turns.push(turn);

  const stopWatching = watchInboundRequests((headers) => {
    if (turns[0] !== turn) return undefined;
    const claim = (reader ??= new WebhookReader(builtInVendors())).identify(headers);
    if (claim === undefined) return undefined;
    const startTime = Date.now();
    const startedAt = realTimers.now();
    return (end) => {
      const webhook = reader!.describe(claim, startTime, realTimers.now() - startedAt, end);
      finishedWebhooks.publish(webhook);
      measure?.(webhook);
    };
  });
  return () => {
    stopWatching();
    if (turns.includes(turn)) turns.splice(turns.indexOf(turn), 1);
  };
}
