// Node's public API inflates piece by piece only on the thread pool, which would hold the bytes and give the
// facts after the call has ended. This file alone uses the synchronous step beneath zlib's own `*Sync` functions.
import zlib from 'node:zlib';
import { warnOnce } from '../../base/warn';
import type { ByteSink } from './byte-sink';

/** HTTP allows zstd 8 MB of window; this refuses a frame that asks for more than 16. */
const ZSTD_WINDOW_LOG_MAX = { 100: 24 };
const GZIP_START = 0x1f;

interface Engine {
  _handle?: {
    writeSync?(flush: number, ...buffers: [Uint8Array, number, number, Uint8Array, number, number]): void;
  } | null;
  /** What is left of the output and of the input after a step. */
  _writeState?: Uint32Array;
  readonly destroyed: boolean;
  on(event: 'error', listener: () => void): unknown;
  destroy(): unknown;
}

const { createZstdDecompress } = zlib as { createZstdDecompress?: (options: object) => Engine };
const ENGINES = new Map<string, (firstByte: number) => Engine | undefined>([
  ['gzip', () => zlib.createUnzip()],
  ['x-gzip', () => zlib.createUnzip()],
  // Some servers leave out zlib's header, whose first byte ends in 8, and clients put up with that.
  [
    'deflate',
    (first) => ((first & 0xf) === 8 || first === GZIP_START ? zlib.createUnzip() : zlib.createInflateRaw()),
  ],
  ['br', () => zlib.createBrotliDecompress()],
  ['zstd', () => createZstdDecompress?.({ params: ZSTD_WINDOW_LOG_MAX })],
]);

/** Shared by all calls: each piece is read before the next is made. */
const output = Buffer.allocUnsafeSlow(32_768);

export class Inflater implements ByteSink {
  /** Nothing more is passed on: the data is broken, in a coding that Node lacks, or too large. */
  failed = false;
  private engine: Engine | undefined;
  private readonly encoding: string;
  private readonly sink: ByteSink;
  private bytesLeft: number;

  constructor(encoding: string, maxBytes: number, sink: ByteSink) {
    this.encoding = encoding;
    this.bytesLeft = maxBytes;
    this.sink = sink;
  }

  write(bytes: Uint8Array, from: number, to: number): void {
    if (from === to) return;
    const engine = this.engine ?? this.start(bytes[from]!);
    for (let at = from; engine && !this.failed;) {
      engine._handle!.writeSync!(0, bytes, at, to - at, output, 0, output.length);
      if (engine.destroyed) return this.fail();
      const [outputLeft, inputLeft] = [engine._writeState![0]!, engine._writeState![1]!];
      if ((this.bytesLeft -= output.length - outputLeft) < 0) return this.fail();
      this.sink.write(output, 0, output.length - outputLeft);
      // A step stops at the end of a zstd frame, which another may follow.
      if (outputLeft > 0 && (inputLeft === 0 || inputLeft === to - at)) return;
      at = to - inputLeft;
    }
  }

  private start(firstByte: number): Engine | undefined {
    const engine = (this.engine = ENGINES.get(this.encoding)?.(firstByte));
    engine?.on('error', () => {});
    if (engine?._handle?.writeSync && engine._writeState) return engine;
    if (engine)
      warnOnce(
        'Compressed bodies cannot be read on this version of Node, so their tokens and error codes are left out.',
      );
    this.fail();
    return undefined;
  }

  close(): void {
    this.engine?.destroy();
  }

  private fail(): void {
    this.failed = true;
    this.close();
  }
}
