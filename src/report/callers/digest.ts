/** A hash of 53 bits, to tell the calls of one inbound request apart. node:crypto would slow every start down. */
export class Digest {
  #low = 0x811c9dc5;
  #high = 0x9e3779b9;

  add(bytes: Uint8Array): this {
    for (const byte of bytes) {
      this.#low = Math.imul(this.#low ^ byte, 0x01000193);
      this.#high = Math.imul(this.#high ^ (this.#high >>> 15) ^ byte, 0x5bd1e995);
    }
    return this;
  }

  get value(): number {
    return (this.#high >>> 11) * 2 ** 32 + (this.#low >>> 0);
  }
}

export const digest = (parts: readonly unknown[]): number =>
  new Digest().add(Buffer.from(parts.join('\n'))).value;
