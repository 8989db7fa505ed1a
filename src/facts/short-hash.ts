/** 24 bits: enough to tell the scopes or tables of one vendor apart, and too few to name one. */
export function shortHash(texts: readonly (string | undefined)[]): number {
  let hash = 0x811c9dc5;
  for (const text of texts) hash = mix(hash, text);
  return hash >>> 8;
}

function mix(hash: number, text = ''): number {
  let mixed = hash;
  for (let index = 0; index < text.length; index++)
    mixed = Math.imul(mixed ^ text.charCodeAt(index), 0x01000193);
  return Math.imul(mixed ^ (mixed >>> 15), 0x5bd1e995);
}
