import { formatCount, formatMs, formatOutcomes, NO_VALUE, webhookName } from '../../../report/format';
import type { WebhookSummary } from '../../../report/summary/summary';
import { type Child, h, panel } from '../dom';
import { type Columns, table } from '../table';
import { failedCount } from './figures';

const columns: Columns<WebhookSummary> = {
  Received: ({ calls }) => formatCount(calls),
  Failed: failedCount,
  p50: ({ latencyMs }) => (latencyMs ? formatMs(latencyMs.p50) : NO_VALUE),
  p95: ({ latencyMs }) => (latencyMs ? formatMs(latencyMs.p95) : NO_VALUE),
};

const name = (webhook: WebhookSummary): Child[] => [
  h('code', webhookName(webhook)),
  webhook.failed > 0 && h('small.bad', formatOutcomes(webhook.failures)),
];

export function webhookTable(webhooks: readonly WebhookSummary[]): Child {
  if (webhooks.length === 0) return undefined;
  const layout = { title: 'Vendor and event', key: webhookName, name, columns };
  return panel('Inbound webhooks', 'as your application answered them', table(webhooks, layout));
}
