// Answers "what did this change do to our use of vendors?"
import { endpointName, formatCount, plural } from '../format';
import type { EndpointSummary, Finding, Summary, VendorSummary } from '../summary/summary';
import { isAmong, isSameEndpoint } from './known-findings';
import { type Measure, type Usage, usagesOf } from './usage';

const COMPARING_KINDS = new Set<Finding['kind']>(['new_vendor', 'new_endpoint', 'more_calls', 'more_tokens']);
const SEVERITIES: readonly Finding['severity'][] = ['problem', 'warning', 'note'];
const MAX_NAMED_ENDPOINTS = 5;
/** A change is clear when it is both this many times as much, and this much more. A model's answers vary in length. */
const CLEAR: Record<Measure, { readonly times: number; readonly more: number }> = {
  calls: { times: 1.3, more: 1 },
  tokens: { times: 1.5, more: 100 },
};

/** A warning or a note, or a sentence on what fell or went away. */
type Difference = Finding | string;

const ownFindings = ({ findings }: Summary): Finding[] =>
  findings
    .filter(({ kind }) => !COMPARING_KINDS.has(kind))
    .map((finding) => ({ ...finding, known: undefined }));

function listed(endpoints: readonly EndpointSummary[]): string {
  const names = [...new Set(endpoints.map((endpoint) => endpointName({ ...endpoint, model: undefined })))];
  const hidden = names.length - MAX_NAMED_ENDPOINTS;
  return (
    names.slice(0, MAX_NAMED_ENDPOINTS).join(', ') + (hidden > 0 ? ` and ${formatCount(hidden)} more` : '')
  );
}

function compareEndpoints({ name: vendor, endpoints }: VendorSummary, before: VendorSummary): Difference[] {
  const added = endpoints.filter((now) => !before.endpoints.some((old) => isSameEndpoint(old, now)));
  const gone = before.endpoints.filter((old) => !endpoints.some((now) => isSameEndpoint(old, now)));
  const note: Finding = {
    kind: 'new_endpoint',
    severity: 'note',
    vendor,
    message: `The baseline did not call ${listed(added)}.`,
    endpoints: added.map(({ method, template, operation, model }) => ({
      method,
      template,
      operation,
      model,
    })),
  };
  return [
    ...(added.length > 0 ? [note] : []),
    ...(gone.length > 0 ? [`${vendor}: ${listed(gone)} is no longer called.`] : []),
  ];
}

function compareVendors(
  now: Summary,
  baseline: Summary,
  couldNotName: (vendor: VendorSummary) => boolean,
): Difference[] {
  const gone = baseline.vendors.filter(({ name }) => !now.vendors.some((vendor) => vendor.name === name));
  return [
    ...now.vendors.flatMap((vendor): Difference[] => {
      const before = baseline.vendors.find(({ name }) => name === vendor.name);
      if (before) return compareEndpoints(vendor, before);
      if (couldNotName(vendor)) return [];
      const message = `The baseline did not call this vendor. This run made ${plural(vendor.calls, 'call')}: ${listed(vendor.endpoints)}.`;
      return [{ kind: 'new_vendor', severity: 'warning', vendor: vendor.name, message }];
    }),
    ...gone.map(({ name }) => `${name} is no longer called.`),
  ];
}

function isClearlyMore(measure: Measure, amount: number, than: number): boolean {
  // With room for the rounding of an average.
  return amount >= than * CLEAR[measure].times && amount - than >= CLEAR[measure].more - 1e-9;
}

/** `allowance` is how many times as much is no more than before. */
function compareUsage(measure: Measure, now: Usage, before: Usage, allowance: number): Difference[] {
  const { route } = now;
  const [amount, former] = [now.each[measure], before.each[measure]];
  const [shown, shownFormer] = [amount, former].map((each) =>
    each < 100 ? String(Number(each.toFixed(1))) : formatCount(each),
  );
  const noun = shown === '1' ? measure.slice(0, -1) : measure;
  const sentence = route
    ? `${route} ${measure === 'calls' ? 'makes' : 'uses'} ${shown} ${noun} for each request, against ${shownFormer} in the baseline.`
    : `Code outside any request ${measure === 'calls' ? 'made' : 'used'} ${shown} ${noun}, against ${shownFormer} in the baseline.`;
  if (isClearlyMore(measure, former, amount)) return [sentence];
  if (!isClearlyMore(measure, amount, former * allowance)) return [];

  const growth = (vendor: string): number =>
    now.byVendor.get(vendor)![measure] - (before.byVendor.get(vendor)?.[measure] ?? 0);
  const [vendor = ''] = [...now.byVendor.keys()].sort((one, other) => growth(other) - growth(one));
  return [{ kind: `more_${measure}`, severity: 'warning', vendor, route, message: sentence }];
}

/** A server's calls outside its requests come from timers and queues, and so grow with its traffic and its time. */
function allowanceOutsideRequests(now: Summary, baseline: Summary): number {
  const requests = ({ routes = [] }: Summary): number =>
    routes.reduce((sum, route) => sum + route.requests, 0);
  const length = ({ startedAt, takenAt }: Summary): number => Math.max(1, takenAt - startedAt);
  if (requests(now) === 0 || requests(baseline) === 0) return 1;
  return Math.max(1, requests(now) / requests(baseline), length(now) / length(baseline));
}

const hasRequests = ({ routes, vendors }: Summary): boolean =>
  Boolean(routes?.length) ||
  vendors.some(({ endpoints }) => endpoints.some(({ callers }) => callers.some(({ route }) => route)));

function compareRoutes(now: Summary, baseline: Summary): Difference[] {
  // Before 0.3.0 a report did not count requests, and it counted fewer tokens.
  const isOld = !now.routes || !baseline.routes;
  if (isOld && (hasRequests(now) || hasRequests(baseline)))
    return [
      'Calls and tokens for each request are not compared, because a report before 0.3.0 does not have them.',
    ];
  const measures: Measure[] = isOld ? ['calls'] : ['calls', 'tokens'];
  const [usages, formerUsages] = [usagesOf(now), usagesOf(baseline)];
  const gone = formerUsages.filter(({ route }) => !usages.some((usage) => usage.route === route));
  return [
    ...usages.flatMap((usage) => {
      const before = formerUsages.find(({ route }) => route === usage.route);
      if (!before) return [`${usage.route} makes calls, and made none in the baseline.`];
      const allowance = usage.route ? 1 : allowanceOutsideRequests(now, baseline);
      return measures.flatMap((measure) => compareUsage(measure, usage, before, allowance));
    }),
    ...gone.map(({ route }) => `${route} made no calls in this run.`),
  ];
}

/** The summary with what is new since `baseline`. `vendorAt` names the vendor of one of the baseline's other hosts. */
export function withBaseline(
  now: Summary,
  baseline: Summary,
  vendorAt: (host: string) => string | undefined,
): Summary {
  // It may have called a vendor that was not yet in its catalog, or through `trackVendorCall` before 0.3.0.
  const unnamed = new Set(baseline.otherHosts.map(vendorAt));
  const couldNotName = ({ name, endpoints }: VendorSummary): boolean =>
    unnamed.has(name) || (!baseline.routes && endpoints.every(({ method }) => method === undefined));
  const hidden = now.vendors.filter(
    (vendor) => couldNotName(vendor) && !baseline.vendors.some(({ name }) => name === vendor.name),
  );

  const [findings, formerFindings] = [ownFindings(now), ownFindings(baseline)];
  const mended = formerFindings.filter(
    ({ kind, vendor, severity }) =>
      severity !== 'note' && !findings.some((finding) => finding.kind === kind && finding.vendor === vendor),
  );
  const differences = [
    ...compareVendors(now, baseline, couldNotName),
    ...(hidden.length > 0
      ? [
          `Calls and tokens are not compared, because the baseline did not count those to ${hidden.map(({ name }) => name).join(', ')}.`,
        ]
      : compareRoutes(now, baseline)),
    ...mended.map(({ kind, vendor }) => `${vendor}: the finding ${kind} is gone.`),
  ];
  return {
    ...now,
    findings: [
      ...findings.map((finding) =>
        isAmong(formerFindings, finding) ? { ...finding, known: true as const } : finding,
      ),
      ...differences.filter((difference) => typeof difference !== 'string'),
    ].sort((one, other) => SEVERITIES.indexOf(one.severity) - SEVERITIES.indexOf(other.severity)),
    changes: [...new Set(differences.filter((difference) => typeof difference === 'string'))],
  };
}
