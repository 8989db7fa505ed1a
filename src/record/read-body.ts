import type { BodyListener, Reply } from '../capture/call-record';
import type { CallStart } from '../facts/describe-call';
import { readOperation } from '../facts/operation';
import { onlyReads } from '../facts/reads';

const MAX_BYTES = 8192;

export function isRead({ request, endpoint }: CallStart): boolean {
  const { vendor, template } = endpoint;
  const operation = vendor.reads?.operation && readOperation(request, endpoint, undefined)?.operation;
  return onlyReads(vendor, request.method, template, operation);
}

/** Keeps the short body of a POST that only reads, for the report to compare. All else goes to the call's reader. */
export class ReadBody implements BodyListener {
  readonly #reader: BodyListener | undefined;
  #text: string | undefined = '';

  constructor(reader: BodyListener | undefined) {
    this.#reader = reader;
  }

  /** Undefined for a body that was too long. */
  get text(): string | undefined {
    return this.#text;
  }

  get wantsRequest(): boolean {
    return this.#text !== undefined || this.#reader?.wantsRequest === true;
  }

  onRequestChunk(bytes: Uint8Array): void {
    if (this.#reader?.wantsRequest) this.#reader.onRequestChunk(bytes);
    if (this.#text === undefined) return;
    const fits = this.#text.length + bytes.length <= MAX_BYTES;
    this.#text = fits ? this.#text + Buffer.from(bytes).toString('latin1') : undefined;
  }

  wantsReply(reply: Reply): boolean {
    return this.#reader?.wantsReply(reply) ?? false;
  }

  onReplyChunk(bytes: Uint8Array): void {
    this.#reader?.onReplyChunk(bytes);
  }
}
