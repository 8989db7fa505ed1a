// Node's public API inflates piece by piece only on the thread pool, which would hold the bytes and give the
// facts after the call has ended. This file alone uses the synchronous step beneath zlib's own `*Sync` functions.
import zlib from 'node:zlib';
import { warnOnce } from '../../base/warn';
import type { ByteSink } from './byte-sink';

const MAX_INFLATED_BYTES = 20 * 2 ** 20;
/** HTTP allows zstd 8 MB of window; this refuses a frame that asks for more than 16. */
const ZSTD_WINDOW_LOG_MAX = { 100: 24 };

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
const ENGINES = new Map<string, () => Engine | undefined>([
  ['gzip', zlib.createUnzip],
  ['x-gzip', zlib.createUnzip],
  ['deflate', zlib.createUnzip],
  ['br', zlib.createBrotliDecompress],
  ['zstd', () => createZstdDecompress?.({ params: ZSTD_WINDOW_LOG_MAX })],
]);

/** Shared by all calls: each piece is read before the next is made. */
const output = Buffer.allocUnsafeSlow(32_768);

export class Inflater implements ByteSink {
  /** Nothing more is passed on: the data is broken, in a coding that Node lacks, or too large. */
  failed = false;
  private readonly engine: Engine | undefined;
  private readonly sink: ByteSink;
  private inflated = 0;

  constructor(encoding: string, sink: ByteSink) {
    this.sink = sink;
    this.engine = ENGINES.get(encoding)?.();
    this.engine?.on('error', () => {});
    if (this.engine?._handle?.writeSync && this.engine._writeState) return;
    if (this.engine)
      warnOnce('This version of Node keeps us from reading compressed bodies, so their facts are left out.');
    this.fail();
  }

  write(bytes: Uint8Array, from: number, to: number): void {
    const engine = this.engine!;
    for (let at = from; !this.failed;) {
      engine._handle!.writeSync!(0, bytes, at, to - at, output, 0, output.length);
      if (engine.destroyed) return this.fail();
      const [outputLeft, inputLeft] = [engine._writeState![0]!, engine._writeState![1]!];
      if ((this.inflated += output.length - outputLeft) > MAX_INFLATED_BYTES) return this.fail();
      this.sink.write(output, 0, output.length - outputLeft);
      if (outputLeft > 0) return;
      at = to - inputLeft;
    }
  }

  close(): void {
    this.engine?.destroy();
  }

  private fail(): void {
    this.failed = true;
    this.close();
  }
}
