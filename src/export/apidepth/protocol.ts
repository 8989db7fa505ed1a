// What Apidepth's collector is sent, and what its answers mean.
import { PACKAGE_NAME, PACKAGE_VERSION } from '../../base/version';
import type { Settings } from '../../config/options';
import { CONNECT_MS, USER_AGENT } from '../connector';
import { proxyFor } from '../proxy';
import { DeliveryError, type Receipt, isWebPage, retryAfterMs } from '../receipt';
import type { Answer, Destination, Fault } from '../sender';
import { type CollectorAddress, KEY_REFUSED, refusesKey } from './collector-address';
import type { ApidepthEvent } from './events';

export const destinationOf = (url: URL, apiKey: string, headers = {}): Destination => ({
  url: url.href,
  headers: { authorization: `Bearer ${apiKey}`, 'user-agent': USER_AGENT, ...headers },
  proxy: proxyFor(url),
  timeoutMs: 5000,
  connectMs: CONNECT_MS,
});

export const eventsDestination = ({ eventsUrl, apiKey }: CollectorAddress): Destination =>
  destinationOf(eventsUrl, apiKey, { 'content-type': 'application/json' });

export function receiptOf(result: Answer | Fault, { origin }: URL): Receipt {
  if (result.status === undefined) {
    const { code, detail } = result;
    if (detail && !code) return new DeliveryError(`Apidepth was not reached, because ${detail}.`, 'retry');
    const cause = detail ?? code ?? 'network error';
    return new DeliveryError(`Could not reach Apidepth's collector at ${origin} (${cause}).`, 'retry', {
      code,
    });
  }
  const { status } = result;
  if (status >= 200 && status < 300) {
    if (!isWebPage(result)) return { rejected: 0 };
    return new DeliveryError(
      `${origin} answered with a web page (HTTP ${status}), such as a sign-in page, and not as Apidepth's collector does, so events were dropped: check APIDEPTH_COLLECTOR_URL and any gateway in between.`,
      'drop-batch',
    );
  }
  if (refusesKey(status)) return new DeliveryError(KEY_REFUSED, 'drop-all', { status });
  const answer = `Apidepth's collector at ${origin} answered HTTP ${status}`;
  if (status === 408 || status === 429 || status >= 500) {
    return new DeliveryError(`${answer}.`, 'retry', { status, retryAfterMs: retryAfterMs(result) });
  }
  const redirect = status < 400 ? ', a redirect, which is never followed' : '';
  const hint = status < 400 || status === 404 || status === 405 ? ': check APIDEPTH_COLLECTOR_URL' : '';
  return new DeliveryError(`${answer}${redirect}, so events were dropped${hint}.`, 'drop-batch', { status });
}

/**
 * The protocol has room for one whole host a vendor, and the customer's other services then record that host.
 * So one that is given with a glob, a port or a path is not declared.
 */
function declaredVendors(extraVendors: Settings['extraVendors']): Record<string, string> | undefined {
  const declared = new Map<string, string>();
  for (const { name, hosts } of extraVendors) {
    const whole = hosts.find(({ host, port, pathPrefix }) => !host.includes('*') && !port && !pathPrefix);
    if (whole && !declared.has(name)) declared.set(name, whole.host);
  }
  return declared.size > 0 ? Object.fromEntries(declared) : undefined;
}

export function encodeEvents(batch: readonly ApidepthEvent[], vendors: Settings['extraVendors']): Uint8Array {
  const sdk = {
    name: PACKAGE_NAME,
    version: PACKAGE_VERSION,
    node_version: process.version,
    node_platform: process.platform,
  };
  return Buffer.from(JSON.stringify({ batch, sdk, extra_vendors: declaredVendors(vendors) }));
}
