import { performance } from 'node:perf_hooks';
import type { CallRecord } from '../capture/call-record';
import type { VendorCall } from '../base/vendor-call';
import type { QuotaScope } from '../vendors/traits';
import type { BodyReading } from './bodies/body-reader';
import type { CallStart } from './describe-call';
import type { HeaderReader } from './header-reader';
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
  { request, endpoint }: CallStart,
  record: CallRecord,
  call: VendorCall,
  body: BodyReading | undefined,
): QuotaNote | undefined {
  if (!call.rateLimit) return undefined;
  const { host, path } = request.destination;
  const parts: (string | undefined)[] = [];
  let model: string | undefined;
  for (const part of endpoint.vendor.quotaScope ?? DEFAULT_SCOPE) {
    if (part === 'credential') parts.push(credential(request.header, path));
    else if (part === 'tenant') parts.push(host);
    else if (part === 'route') parts.push(call.method, call.template);
    else {
      parts.push(/\/deployments\/([^/]+)/.exec(path)?.[1] ?? body?.askedModel);
      model = call.requestModel ?? call.responseModel;
    }
  }
  return { scope: shortHash(parts), model, sentAt: CLOCK_AT_ORIGIN + record.startedAt };
}
