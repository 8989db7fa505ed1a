import type { ByteSink } from './byte-sink';
import { Inflater } from './inflater';

export interface SizeLimits {
  readonly sent: number;
  readonly inflated: number;
}

const MIB = 2 ** 20;
export const USUAL_LIMITS: SizeLimits = { sent: 64 * MIB, inflated: 20 * MIB };
/** The counts come after the data, and 2,048 embeddings of 3,072 numbers each take 140 MB. */
export const BULK_LIMITS: SizeLimits = { sent: 256 * MIB, inflated: 256 * MIB };

const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];

/** One body as it passes: inflates it if need be, and lets its first character choose who reads it. */
export class PassingBody {
  private readonly input: ByteSink;
  private readonly inflater: Inflater | undefined;
  private bytesLeft: number;

  constructor(
    encoding: string | undefined,
    limits: SizeLimits,
    choose: (first: string) => ByteSink | undefined,
  ) {
    this.bytesLeft = limits.sent;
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
    if (coding && coding !== 'identity') this.inflater = new Inflater(coding, limits.inflated, plain);
    this.input = this.inflater ?? plain;
  }

  /** A part of the body was not looked at. */
  get cut(): boolean {
    return this.bytesLeft < 0 || this.inflater?.failed === true;
  }

  write(bytes: Uint8Array): void {
    this.bytesLeft -= bytes.length;
    if (!this.cut) this.input.write(bytes, 0, bytes.length);
  }

  close(): void {
    this.inflater?.close();
  }
}
