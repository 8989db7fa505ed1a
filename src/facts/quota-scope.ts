import { performance } from 'node:perf_hooks';
import type { CallRecord } from '../capture/call-record';
import type { Quota, VendorCall } from '../base/vendor-call';
import type { QuotaScope, QuotaSource } from '../vendors/dialect';
import type { BodyReading } from './bodies/body-reader';
import { credentialOf } from './credential';
import type { CallStart } from './describe-call';
import type { HeaderReader } from './header-reader';
import { readTightestQuota } from './quota';
import type { QuotaNote } from './quota-note';
import { shortHash } from './short-hash';

const DEFAULT_SCOPE: readonly QuotaScope[] = ['credential', 'tenant'];
const CLOCK_AT_ORIGIN = Number(process.hrtime.bigint()) / 1e6 - performance.now();

/** Undefined for a reply that says nothing of a quota. */
export function readQuotaScope(
  start: CallStart,
  record: CallRecord,
  call: VendorCall,
  body: BodyReading | undefined,
): QuotaNote | undefined {
  if (!call.rateLimit || !record.reply) return undefined;
  const { quotaScope = DEFAULT_SCOPE, dialect } = start.endpoint.vendor;
  const hashOf = (scope: readonly QuotaScope[]): number =>
    shortHash(scope.map((part) => valueOf(part, start, call, body)));
  const groups = dialect?.otherScopes && [
    { scope: quotaScope, requests: dialect.requests ?? [] },
    ...dialect.otherScopes,
  ];
  const { header } = record.reply;
  return {
    scope: hashOf(quotaScope),
    requests: groups?.flatMap(({ scope, requests }) => {
      const quota = readCounted(requests, header, call);
      return quota ? [{ ...quota, scope: hashOf(scope) }] : [];
    }),
    model: quotaScope.includes('model') ? (call.requestModel ?? call.responseModel) : undefined,
    sentAt: CLOCK_AT_ORIGIN + record.startedAt,
  };
}

function valueOf(
  part: QuotaScope,
  { request }: CallStart,
  call: VendorCall,
  body: BodyReading | undefined,
): string | undefined {
  const { host, path } = request.destination;
  if (part === 'credential') return credentialOf(request);
  if (part === 'tenant') return host;
  if (part === 'route') return `${call.method} ${call.template}`;
  if (part === 'operation') return call.operation;
  if (part === 'model') return /\/deployments\/([^/]+)/.exec(path)?.[1] ?? body?.askedModel;
  return part.exec(path)?.[1];
}

/** The tightest of these quotas, if it has a count. */
function readCounted(
  sources: readonly QuotaSource[],
  header: HeaderReader,
  call: VendorCall,
): Quota | undefined {
  const quota = readTightestQuota(
    sources,
    header,
    Math.round(call.startTime + (call.timing.ttfbMs ?? 0)),
    1000,
  );
  if (quota?.limit === undefined && quota?.remaining === undefined) return undefined;
  // The call's own may have its reset from `Retry-After`.
  const own = call.rateLimit?.requests;
  return own?.limit === quota.limit && own?.remaining === quota.remaining ? own : quota;
}
