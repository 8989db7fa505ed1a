import type { Answer } from './sender';

/** Never holds a key, nor any text that the server sent. */
export class DeliveryError extends Error {
  override readonly name = 'ApidepthDeliveryError';
  /** The backend's HTTP status. */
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

/** The result of one attempt. `rejected` counts the items of an accepted batch that the backend has left out. */
export type Receipt = { readonly rejected: number } | DeliveryError;

export const textOf = (body: Uint8Array): string => Buffer.from(body).toString();

export function retryAfterMs({ headers: { 'retry-after': header = '' } }: Answer): number | undefined {
  const ms = /^\d+(?:\.\d+)?$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return ms > 0 ? ms : undefined;
}

/** A gateway's sign-in page comes with a 200 too. The type alone does not tell: servers give it to any text. */
export function isWebPage({ headers, body }: Answer): boolean {
  const saysHtml = /html/i.test(headers['content-type'] ?? '');
  return body ? (saysHtml ? /<[a-z!]/i : /^\s*<[a-z!?]/i).test(textOf(body)) : saysHtml;
}
