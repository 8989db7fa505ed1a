import type { OutgoingRequest } from '../capture/call-record';

const KEY_HEADERS = `x-api-key api-key x-goog-api-key x-shopify-access-token x-shopify-storefront-access-token
  private-token job-token dd-api-key x-auth-key x-auth-token xi-api-key apikey`.split(/\s+/);
/** Signatures differ from call to call, and name their key in this field. */
const SIGNING_KEY = /^AWS4-\S+ Credential=([^/]+)|^OAuth .*?oauth_token="([^"]*)|^SharedKey(?:Lite)? ([^:]+)/;
const KEY_IN_QUERY = /[?&](?:api_?key|key|(?:access_|api_)?token)=([^&]*)/i;

/** What tells one caller from another. It is private. */
export function credentialOf({ header, destination }: OutgoingRequest): string | undefined {
  const authorization = header('authorization');
  if (authorization !== undefined) return SIGNING_KEY.exec(authorization)?.slice(1).join('') ?? authorization;
  for (const name of KEY_HEADERS) {
    const key = header(name);
    if (key !== undefined) return key;
  }
  return KEY_IN_QUERY.exec(destination.path)?.[1];
}
