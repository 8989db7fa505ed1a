/** The row that counts whatever is past a bound. */
export const OVERFLOW_NAME = '(other)';

/** The entry for `key`, made if need be. Once `bound` keys are there, all new ones share `OVERFLOW_NAME`. */
export function boundedEntry<Entry>(
  entries: Map<string, Entry>,
  bound: number,
  key: string,
  create: (key: string) => Entry,
): Entry {
  const name = entries.size >= bound && !entries.has(key) ? OVERFLOW_NAME : key;
  let entry = entries.get(name);
  if (entry === undefined) entries.set(name, (entry = create(name)));
  return entry;
}

/** Keeps a value until it is taken, or until at least `bound` newer ones are waiting too. */
export class Waiting<Value> {
  readonly #bound: number;
  #newer = new Map<string, Value>();
  #older = new Map<string, Value>();

  constructor(bound: number) {
    this.#bound = bound;
  }

  put(key: string, value: Value): void {
    if (this.#newer.size >= this.#bound) [this.#older, this.#newer] = [this.#newer, new Map()];
    this.#newer.set(key, value);
  }

  take(key: string): Value | undefined {
    const value = this.#newer.get(key) ?? this.#older.get(key);
    if (!this.#newer.delete(key)) this.#older.delete(key);
    return value;
  }
}
