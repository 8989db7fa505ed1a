import { channel } from 'node:diagnostics_channel';
import { FINISHED_WEBHOOKS, WEBHOOK_RECORDERS } from '../base/global-keys';
import type { Webhook } from '../base/vendor-call';
import type { Stop } from '../base/hooks';
import { watchInboundRequests } from '../capture/inbound-requests';
import { realTimers } from '../base/real-timers';
import { WebhookReader } from '../facts/webhook';
import { catalogVendors } from '../vendors/catalog-vendors';

const turns = ((globalThis as Record<symbol, unknown>)[WEBHOOK_RECORDERS] ??= []) as object[];
const finishedWebhooks = channel(FINISHED_WEBHOOKS);
/** Made at the first inbound request, which many processes never get. */
let reader: WebhookReader | undefined;

/** Publishes each webhook, and may measure it. The newest recorder that measures comes first. */
export function recordWebhooks(measure: ((webhook: Webhook) => void) | undefined): Stop {
  const turn = {};
  if (measure) turns.unshift(turn);
  else turns.push(turn);

  const stopWatching = watchInboundRequests((headers) => {
    if (turns[0] !== turn) return undefined;
    const claim = (reader ??= new WebhookReader(catalogVendors())).identify(headers);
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
