/** Is shown a body piece by piece, and keeps none of it. A piece may end anywhere. */
export interface ByteSink {
  write(bytes: Uint8Array, from: number, to: number): void;
}

export function latin1(bytes: Uint8Array, from: number, to: number): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset + from, to - from).toString('latin1');
}
