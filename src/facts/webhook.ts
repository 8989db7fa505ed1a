import type { InboundEnd } from '../capture/inbound-requests';
import type { Webhook } from '../base/vendor-call';
import type { CatalogVendor } from '../vendors/entry';
import { judgeStatus } from './outcome';
import type { Verdict } from './verdict';

type Headers = Readonly<Record<string, string | string[] | undefined>>;

/** Who a request says it is from, and about what. Anyone can say so. */
export type WebhookClaim = Pick<Webhook, 'vendor' | 'event'>;

interface Sender {
  readonly vendor: string;
  readonly signature: string;
  readonly eventHeader: string | undefined;
}

const OTHER = '_OTHER';
/** Words, such as `orders/create`, `Push Hook` and `projects_v2_item`. An id or an address does not fit. */
const EVENT_TYPE = /^(?=.{1,64}$)[a-z]{1,32}\d?(?:[ _./:-][a-z]{1,32}\d?){0,7}$/i;
const MAX_EVENT_TYPES = 64;
/** A handler refuses forged requests, so these cannot take the room of a vendor's real types. */
const MAX_REFUSED_EVENT_TYPES = 16;

function judgeEnd(end: InboundEnd): Verdict {
  // A vendor hangs up on a request that it has sent whole when its own deadline has passed.
  if (end === 'sender-hung-up') return { outcome: 'timeout', errorType: 'TimeoutError' };
  if (end === 'connection-lost') return { outcome: 'network_error', errorType: 'ECONNRESET' };
  // Most vendors follow no redirect, and take it for a failed delivery.
  if (end >= 300 && end < 400) return { outcome: 'client_error', errorType: String(end) };
  return judgeStatus(end, end === 429);
}

/** Tells vendors' webhooks from other requests, and keeps their event types within bounds. */
export class WebhookReader {
  readonly #senders: readonly Sender[];
  readonly #eventTypes = new Map<string, Set<string>>();

  constructor(vendors: readonly CatalogVendor[]) {
    this.#senders = vendors.flatMap(
      ({ name, webhook }) =>
        webhook?.signature.map((signature) => ({ vendor: name, signature, eventHeader: webhook.event })) ??
        [],
    );
  }

  identify(headers: Headers): WebhookClaim | undefined {
    // Asking for each of our names costs less than listing the request's.
    const sender = this.#senders.find(({ signature }) => headers[signature] !== undefined);
    if (sender === undefined) return undefined;
    const { vendor, eventHeader } = sender;
    const event = eventHeader && headers[eventHeader];
    if (!event) return { vendor };
    return { vendor, event: typeof event === 'string' && EVENT_TYPE.test(event) ? event : OTHER };
  }

  describe({ vendor, event }: WebhookClaim, startTime: number, durationMs: number, end: InboundEnd): Webhook {
    const { outcome, errorType } = judgeEnd(end);
    const handled = outcome === 'success' || outcome === 'server_error';
    return {
      vendor,
      event: event && this.#admit(vendor, event, handled ? MAX_EVENT_TYPES : MAX_REFUSED_EVENT_TYPES),
      startTime,
      durationMs,
      status: typeof end === 'number' ? end : undefined,
      outcome,
      failed: outcome !== 'success',
      errorType,
    };
  }

  #admit(vendor: string, event: string, room: number): string {
    let known = this.#eventTypes.get(vendor);
    if (known === undefined) this.#eventTypes.set(vendor, (known = new Set()));
    if (event !== OTHER && known.size < room) known.add(event);
    return known.has(event) ? event : OTHER;
  }
}
