import {
  callerName,
  endpointName,
  formatAbandoned,
  formatCacheShare,
  formatCost,
  formatCount,
  formatFailures,
  formatMs,
  formatShare,
  formatTokens,
  plural,
} from '../../../report/format';
import type { EndpointSummary, Percentiles, Summary, VendorSummary } from '../../../report/summary/summary';
import { type Child, h, panel } from '../dom';
import { linkToCalls } from '../place';
import { type Columns, table } from '../table';
import { FIGURES, quotaLeft } from './figures';

const SHOWN_CALLERS = 4;

const timeTo = (what: string, ms: Percentiles | undefined): string | undefined =>
  ms && `${what} p50 ${formatMs(ms.p50)}, p95 ${formatMs(ms.p95)}`;

function detailsOf(endpoint: EndpointSummary): Child[] {
  const { statuses, firstChunkMs, streamTtfbMs, longPolls, tokens, callers } = endpoint;
  const facts = [
    ...Object.entries(statuses).map(([status, count]) => `${formatCount(count)} × HTTP ${status}`),
    formatAbandoned([endpoint]),
    longPolls ? plural(longPolls, 'long poll') : undefined,
    timeTo('first event', firstChunkMs) ?? timeTo('first byte', streamTtfbMs),
    tokens && `tokens: ${formatTokens(tokens)}`,
    tokens?.cacheRead ? `${formatCacheShare(tokens)} of the input from the cache` : undefined,
  ];
  const hidden = callers.length - SHOWN_CALLERS;
  return [
    endpoint.deprecated && h('span.badge.warning', 'Deprecated'),
    endpoint.failed > 0 && h('small.bad', formatFailures(endpoint)),
    h('div.facts', ...facts.map((fact) => fact && h('small', fact))),
    ...callers
      .slice(0, SHOWN_CALLERS)
      .map((caller) => h('small', `${formatCount(caller.calls)} from `, h('code', callerName(caller)))),
    hidden > 0 && h('small', `and ${plural(hidden, 'more caller')}`),
  ];
}

export function endpointTable(vendor: VendorSummary, { log }: Summary): Child {
  const { endpoints } = vendor;
  const columns: Columns<EndpointSummary> = { ...FIGURES };
  // Other hosts have no share in the vendors' time, and a run of 0.1.0 does not tell it.
  if (endpoints.some(({ timeShare }) => timeShare > 0))
    columns['Of all time'] = ({ timeShare }) => formatShare(timeShare, 1);
  if (endpoints.some(({ quota }) => quota)) columns['Quota left'] = quotaLeft;
  if (vendor.costUsd !== undefined || vendor.unpricedCalls) columns['Estimated cost'] = formatCost;
  const name = (endpoint: EndpointSummary): Child[] => {
    const label = h('code', endpointName(endpoint));
    const filter = { vendor: vendor.name, endpoints: [endpointName(endpoint)] };
    return [log ? linkToCalls(filter, label) : label, ...detailsOf(endpoint)];
  };
  return panel('Endpoints', '', table(endpoints, { title: 'Endpoint', key: endpointName, name, columns }));
}
