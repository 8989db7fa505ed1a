import {
  callerName,
  endpointName,
  formatAbandoned,
  formatCount,
  formatMs,
  formatOutcomes,
  formatShare,
  formatTokens,
  NO_VALUE,
  plural,
  webhookName,
} from '../../report/format';
import type { EndpointSummary, VendorSummary, WebhookSummary } from '../../report/summary/summary';
import { type Child, h, withAttributes } from './dom';
import { FIGURES, quotaLeft } from './figures';

const SHOWN_CALLERS = 4;

type Columns<Row> = Record<string, (row: Row) => Child>;

/** On a narrow screen the heading row is hidden, and each cell shows its label. */
function table<Row>(
  rows: readonly Row[],
  title: string,
  name: (row: Row) => Child[],
  columns: Columns<Row>,
): HTMLElement {
  const body = rows.map((row) =>
    h(
      'tr',
      withAttributes(h('th', ...name(row)), { scope: 'row' }),
      ...Object.entries(columns).map(([label, cell]) =>
        withAttributes(h('td', cell(row)), { 'data-label': label }),
      ),
    ),
  );
  const headings = [title, ...Object.keys(columns)].map((label) => h('th', label));
  return h('table', h('thead', h('tr', ...headings)), h('tbody', ...body));
}

function describeEndpoint(endpoint: EndpointSummary): Child[] {
  const { statuses, streamTtfbMs, tokens, callers } = endpoint;
  const facts = [
    ...Object.entries(statuses).map(([status, count]) => `${formatCount(count)} × HTTP ${status}`),
    formatAbandoned([endpoint]),
    streamTtfbMs && `first byte p50 ${formatMs(streamTtfbMs.p50)}, p95 ${formatMs(streamTtfbMs.p95)}`,
    tokens && `tokens: ${formatTokens(tokens)}`,
  ];
  const hidden = callers.length - SHOWN_CALLERS;
  return [
    h('code', endpointName(endpoint)),
    endpoint.deprecated && h('span.badge.warning', 'Deprecated'),
    endpoint.failed > 0 && h('small.bad', formatOutcomes(endpoint.failures)),
    h('div.facts', ...facts.map((fact) => fact && h('small', fact))),
    ...callers
      .slice(0, SHOWN_CALLERS)
      .map((caller) =>
        h('small.caller', `${formatCount(caller.calls)} from `, h('code', callerName(caller))),
      ),
    hidden > 0 && h('small', `and ${plural(hidden, 'more caller')}`),
  ];
}

export function endpointTable({ endpoints }: VendorSummary): Child {
  const columns: Columns<EndpointSummary> = {
    ...FIGURES,
    'Of all time': ({ timeShare }) => formatShare(timeShare, 1),
    'Quota left': quotaLeft,
  };
  return h('section.panel', table(endpoints, 'Endpoint', describeEndpoint, columns));
}

export function tokenTable({ tokensByModel }: VendorSummary): Child {
  if (tokensByModel.length === 0) return undefined;
  return h(
    'section.panel',
    h('h2', 'Tokens'),
    table(tokensByModel, 'Model', ({ model }) => [h('code', model ?? 'not known')], {
      Input: ({ input }) => formatCount(input),
      Output: ({ output }) => formatCount(output),
    }),
  );
}

export function webhookTable(webhooks: readonly WebhookSummary[]): Child {
  if (webhooks.length === 0) return undefined;
  const name = (webhook: WebhookSummary): Child[] => [
    h('code', webhookName(webhook)),
    webhook.failed > 0 && h('small.bad', formatOutcomes(webhook.failures)),
  ];
  return h(
    'section.panel',
    h('h2', 'Inbound webhooks ', h('small', 'as the application answered them')),
    table(webhooks, 'Vendor and event', name, {
      Received: ({ calls }) => formatCount(calls),
      Failed: ({ failed }) => h(failed > 0 ? 'span.bad' : 'span', formatCount(failed)),
      p50: ({ latencyMs }) => (latencyMs ? formatMs(latencyMs.p50) : NO_VALUE),
      p95: ({ latencyMs }) => (latencyMs ? formatMs(latencyMs.p95) : NO_VALUE),
    }),
  );
}
