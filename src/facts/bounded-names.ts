export const OTHER = '_OTHER';

/** The first names that each vendor shows. Any further one is `_OTHER`, so that labels stay bounded. */
export class BoundedNames {
  readonly #limit: number;
  readonly #byVendor = new Map<string, Map<string, string>>();

  constructor(limit: number) {
    this.#limit = limit;
  }

  admit(vendor: string, name: string): string {
    let names = this.#byVendor.get(vendor);
    if (!names) this.#byVendor.set(vendor, (names = new Map()));
    const known = names.get(name);
    if (known !== undefined || names.size >= this.#limit) return known ?? OTHER;
    // A copy, because the name may be a slice that keeps a whole URL or header alive.
    const copy = Buffer.from(name).toString();
    names.set(copy, copy);
    return copy;
  }
}
