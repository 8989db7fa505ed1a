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
