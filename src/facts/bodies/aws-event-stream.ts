import { type ByteSink, latin1 } from './byte-sink';
import type { DocumentSink, EventListener } from './server-sent-events';

const PRELUDE_BYTES = 12;
const CHECKSUM_BYTES = 4;
/** The headers that name a message's kind come to about a hundred bytes. */
const MAX_HEAD_BYTES = 512;
const STRING_HEADER = 7;

/** Splits `application/vnd.amazon.eventstream` into messages: two lengths and a checksum, headers, payload, checksum. */
export class AwsEventStream implements ByteSink {
  private readonly payload: DocumentSink;
  private readonly listener: EventListener;
  private readonly head = Buffer.alloc(MAX_HEAD_BYTES);
  /** How much of the message has passed. */
  private position = 0;
  private headEnd = PRELUDE_BYTES;
  private length = Infinity;

  constructor(payload: DocumentSink, listener: EventListener) {
    this.payload = payload;
    this.listener = listener;
  }

  write(bytes: Uint8Array, from: number, to: number): void {
    for (let at = from; at < to;) {
      if (this.position < this.headEnd) {
        this.readHead(bytes[at++]!);
        continue;
      }
      const payloadLeft = this.length - CHECKSUM_BYTES - this.position;
      const count = Math.min(to - at, payloadLeft > 0 ? payloadLeft : this.length - this.position);
      if (payloadLeft > 0) this.payload.write(bytes, at, at + count);
      at += count;
      this.position += count;
      if (this.position < this.length) continue;
      this.payload.reset();
      this.position = 0;
      this.headEnd = PRELUDE_BYTES;
    }
  }

  private readHead(byte: number): void {
    if (this.position < MAX_HEAD_BYTES) this.head[this.position] = byte;
    if (++this.position === PRELUDE_BYTES) {
      this.headEnd += this.head.readUInt32BE(4);
      this.length = Math.max(this.head.readUInt32BE(0), this.headEnd + CHECKSUM_BYTES);
    }
    if (this.position === this.headEnd) this.readHeaders(Math.min(this.headEnd, MAX_HEAD_BYTES));
  }

  private readHeaders(end: number): void {
    const { head } = this;
    for (let at = PRELUDE_BYTES; at < end;) {
      const typeAt = at + 1 + head[at]!;
      const valueAt = typeAt + 3;
      if (valueAt > end || head[typeAt] !== STRING_HEADER) return;
      const next = Math.min(end, valueAt + head.readUInt16BE(typeAt + 1));
      const [name, value] = [latin1(head, at + 1, typeAt), latin1(head, valueAt, next)];
      if (name === ':exception-type' || name === ':error-code') this.listener.onError(value);
      else if (name === ':event-type' && value === 'metadata') this.listener.onDone();
      at = next;
    }
  }
}

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** Bedrock wraps a model's own events in base 64. */
export function base64Decoder(sink: ByteSink): (code: number) => void {
  const byte = new Uint8Array(1);
  let [bits, count] = [0, 0];
  return (code) => {
    const digit = BASE64.indexOf(String.fromCharCode(code));
    if (digit === -1) return;
    bits = ((bits << 6) | digit) & 0xfff;
    if ((count += 6) < 8) return;
    byte[0] = bits >> (count -= 8);
    sink.write(byte, 0, 1);
  };
}
