import type { ByteSink } from './byte-sink';
import { Inflater } from './inflater';

const MAX_BODY_BYTES = 64 * 2 ** 20;
const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];

/** One body as it passes: inflates it if need be, and lets its first character choose who reads it. */
export class PassingBody {
  private readonly input: ByteSink;
  private readonly inflater: Inflater | undefined;
  private length = 0;

  constructor(encoding: string | undefined, choose: (first: string) => ByteSink | undefined) {
    let chosen: { sink: ByteSink | undefined } | undefined;
    const plain: ByteSink = {
      write(bytes, from, to) {
        let at = from;
        while (!chosen && at < to) {
          const byte = bytes[at]!;
          if ((byte > 0 && byte <= 0x20) || BYTE_ORDER_MARK.includes(byte)) at++;
          else chosen = { sink: choose(String.fromCharCode(byte)) };
        }
        chosen?.sink?.write(bytes, at, to);
      },
    };
    const coding = encoding?.trim().toLowerCase();
    if (coding && coding !== 'identity') this.inflater = new Inflater(coding, plain);
    this.input = this.inflater ?? plain;
  }

  /** A part of the body was not looked at. */
  get cut(): boolean {
    return this.length > MAX_BODY_BYTES || this.inflater?.failed === true;
  }

  write(bytes: Uint8Array): void {
    this.length += bytes.length;
    if (!this.cut) this.input.write(bytes, 0, bytes.length);
  }

  close(): void {
    this.inflater?.close();
  }
}
