import type { Agent } from 'node:http';
import type { Settings } from '../../config/options';
import { PACKAGE_NAME, PACKAGE_VERSION } from '../../base/version';
import { type CollectorAddress, KEY_REFUSED, collectorAddress, refusesKey } from './collector-address';
import { ProxyError, collectorAgent } from './collector-agent';
import { type CollectorReply, requestCollector } from './collector-request';
import type { ApidepthEvent } from './events';
import { isWebPage, retryAfterMs } from './http-reply';

/** Never holds the key, nor any text that the server sent. */
export class DeliveryError extends Error {
  override readonly name = 'ApidepthDeliveryError';
  /** The collector's HTTP status. */
  readonly status?: number;
  /** Node's code for a network fault. */
  readonly code?: string;
  readonly retryAfterMs?: number;

  constructor(
    message: string,
    /** What to do: send the batch again, drop it, or drop all that is queued because it would fare alike. */
    readonly remedy: 'retry' | 'drop-batch' | 'drop-all',
    details: Pick<DeliveryError, 'status' | 'code' | 'retryAfterMs'> = {},
  ) {
    super(message);
    Object.assign(this, details);
  }
}

function refusal({ status, headers }: CollectorReply, url: URL): DeliveryError {
  if (refusesKey(status)) return new DeliveryError(KEY_REFUSED, 'drop-all', { status });
  const answer = `Apidepth's collector at ${url.origin} answered HTTP ${status}`;
  if (status === 408 || status === 429 || status >= 500) {
    return new DeliveryError(`${answer}.`, 'retry', {
      status,
      retryAfterMs: retryAfterMs(headers['retry-after']),
    });
  }
  const redirect = status < 400 ? ', a redirect, which is never followed' : '';
  const hint = status < 400 || status === 404 || status === 405 ? ': check APIDEPTH_COLLECTOR_URL' : '';
  return new DeliveryError(`${answer}${redirect}, so events were dropped${hint}.`, 'drop-batch', { status });
}

function faultOf(reply: CollectorReply, url: URL): DeliveryError | undefined {
  if (reply.status < 200 || reply.status >= 300) return refusal(reply, url);
  if (!isWebPage(reply.headers['content-type'] ?? '', reply.body)) return undefined;
  return new DeliveryError(
    `${url.origin} answered with a web page (HTTP ${reply.status}), such as a sign-in page, and not as Apidepth's collector does, so events were dropped: check APIDEPTH_COLLECTOR_URL and any gateway in between.`,
    'drop-batch',
  );
}

/**
 * The protocol has room for one whole host a vendor, and the customer's other services then record that host.
 * So one that is given with a glob, a port or a path is not declared.
 */
function declaredVendors({ extraVendors }: Settings): Record<string, string> | undefined {
  const declared = new Map<string, string>();
  for (const { name, hosts } of extraVendors) {
    const whole = hosts.find(({ host, port, pathPrefix }) => !host.includes('*') && !port && !pathPrefix);
    if (whole && !declared.has(name)) declared.set(name, whole.host);
  }
  return declared.size > 0 ? Object.fromEntries(declared) : undefined;
}

/** Posts batches of events over kept-alive connections. */
export class Collector {
  readonly #address: CollectorAddress | { problem: string };
  readonly #envelope: object;
  #agent: Agent | undefined;

  constructor(settings: Settings) {
    this.#address = collectorAddress(settings);
    this.#envelope = {
      sdk: {
        name: PACKAGE_NAME,
        version: PACKAGE_VERSION,
        node_version: process.version,
        node_platform: process.platform,
      },
      extra_vendors: declaredVendors(settings),
    };
  }

  /** Resolves with the reason when the batch was not accepted. */
  async send(batch: readonly ApidepthEvent[]): Promise<DeliveryError | undefined> {
    if ('problem' in this.#address) {
      return new DeliveryError(`Nothing is sent to Apidepth. ${this.#address.problem}`, 'drop-all');
    }
    const { eventsUrl: url, apiKey } = this.#address;
    try {
      const agent = (this.#agent ??= collectorAgent(url, { keepAlive: true }));
      const body = JSON.stringify({ batch, ...this.#envelope });
      return faultOf(await requestCollector({ url, apiKey, agent, body }), url);
    } catch (error) {
      if (error instanceof ProxyError) return new DeliveryError(error.message, 'retry');
      const { code, message } = error as NodeJS.ErrnoException;
      const cause = code === 'ETIMEDOUT' && message ? message : (code ?? 'network error');
      return new DeliveryError(`Could not reach Apidepth's collector at ${url.origin} (${cause}).`, 'retry', {
        code,
      });
    }
  }

  close(): void {
    this.#agent?.destroy();
  }
}
