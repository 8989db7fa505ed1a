import { costNotes, formatCost, formatCount, formatMs, NO_VALUE } from '../../../report/format';
import type { RouteSummary, Summary } from '../../../report/summary/summary';
import { hasFailed } from '../calls/log';
import { button, type Child, h, heading, panel, withAttributes } from '../dom';
import { adjustPlace, link, linkToCalls, type Place } from '../place';
import { type Columns, table } from '../table';
import { type Request, requestsOf } from './requests';
import { waterfall } from './waterfall';

const COLUMNS: Columns<RouteSummary> = {
  Requests: ({ requests }) => formatCount(requests),
  Calls: ({ route, calls, requests }) =>
    linkToCalls({ route }, String(Number((calls / requests).toFixed(calls < requests ? 2 : 1)))),
  Waiting: ({ timeMs, requests }) => formatMs(timeMs / requests),
  Tokens: ({ tokens, requests }) =>
    tokens ? formatCount((tokens.input + tokens.output) / requests) : NO_VALUE,
  Cost: (route) => formatCost(route, route.requests),
};

function slowestOf(requests: readonly Request[]): Request | undefined {
  return requests.toSorted(
    (a, b) => Number(a.mayLackCalls) - Number(b.mayLackCalls) || b.spanMs - a.spanMs,
  )[0];
}

let held: { readonly choice: string; readonly request: Request } | undefined;

/** The request that is shown stays, whatever comes later and whatever the log drops. */
function chosenRequest(requests: readonly Request[], { route, request: id }: Place): Request | undefined {
  const choice = `${route} ${id}`;
  const before = held?.choice === choice ? held.request : undefined;
  const wanted = id ?? before?.id;
  const found = wanted
    ? requests.find((request) => request.id === wanted)
    : slowestOf(requests.filter((request) => !route || request.route === route));
  const request = before && before.calls.length >= (found?.calls.length ?? 0) ? before : found;
  held = request && { choice, request };
  return request;
}

function requestButtons(shown: Request, requests: readonly Request[]): HTMLElement {
  const peers = requests.filter(({ route }) => route === shown.route);
  const index = peers.findIndex(({ id }) => id === shown.id);
  const targets = {
    '‹ Earlier': peers[index - 1],
    'Later ›': peers[index + 1],
    Latest: peers.at(-1),
    Slowest: slowestOf(peers),
    'With a failure': slowestOf(peers.filter(({ calls }) => calls.some(hasFailed))),
  };
  const buttons = Object.entries(targets).map(([label, target]) =>
    // Not `disabled`, which would drop the focus.
    withAttributes(
      button(label, () => target && adjustPlace({ route: target.route, request: target.id })),
      { 'aria-disabled': String(!target || target.id === shown.id) },
    ),
  );
  return h('div.buttons', ...buttons);
}

export function routesView(summary: Summary, place: Place): Child[] {
  const { routes = [] } = summary;
  const requests = requestsOf(summary);
  const request = chosenRequest(requests, place);
  const route = request?.route ?? place.route;
  const name = (row: RouteSummary): Child[] => [
    withAttributes(link({ view: 'routes', route: row.route }, 'a', h('code', row.route)), {
      'aria-current': String(row.route === route),
    }),
  ];
  const title = (place.route || place.request ? heading : h)('h2', 'Waterfall ', h('code', route));
  return [
    heading('h1.unseen', 'Routes'),
    panel(
      'Routes',
      'calls, time waiting for vendors, tokens and cost of an average request',
      routes.length > 0
        ? table(routes, { title: 'Route', key: (row) => row.route, name, columns: COLUMNS })
        : h('p.none', 'No call was made while your application answered a request on a known route.'),
      ...costNotes(summary).map((note) => h('p.advice', note)),
    ),
    request
      ? h(
          'section.panel.log',
          h('div.caption', title, requestButtons(request, requests)),
          ...waterfall(request),
        )
      : route && h('section.panel', title, h('p.none', 'The calls of its requests are no longer kept.')),
  ];
}
