import { performance } from 'node:perf_hooks';
import type { CallRecord } from '../capture/call-record';
import type { Quota, VendorCall } from '../base/vendor-call';
import type { QuotaScope, QuotaSource } from '../vendors/dialect';
import type { BodyReading } from './bodies/body-reader';
import type { CallStart } from './describe-call';
import type { HeaderReader } from './header-reader';
import { readTightestQuota } from './quota';
import type { QuotaNote } from './quota-note';
import { shortHash } from './short-hash';

const DEFAULT_SCOPE: readonly QuotaScope[] = ['credential', 'tenant'];
const KEY_HEADERS = `x-api-key api-key x-goog-api-key x-shopify-access-token x-shopify-storefront-access-token
  private-token job-token dd-api-key x-auth-key x-auth-token xi-api-key apikey`.split(/\s+/);
/** Signatures differ from call to call, and name their key in this field. */
const SIGNING_KEY = /^AWS4-\S+ Credential=([^/]+)|^OAuth .*?oauth_token="([^"]*)|^SharedKey(?:Lite)? ([^:]+)/;
const KEY_IN_QUERY = /[?&](?:api_?key|key|(?:access_|api_)?token)=([^&]*)/i;
const CLOCK_AT_ORIGIN = Number(process.hrtime.bigint()) / 1e6 - performance.now();

function credential(header: HeaderReader, path: string): string | undefined {
  const authorization = header('authorization');
  if (authorization !== undefined) return SIGNING_KEY.exec(authorization)?.slice(1).join('') ?? authorization;
  for (const name of KEY_HEADERS) {
    const key = header(name);
    if (key !== undefined) return key;
  }
  return KEY_IN_QUERY.exec(path)?.[1];
}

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
  if (part === 'credential') return credential(request.header, path);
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
