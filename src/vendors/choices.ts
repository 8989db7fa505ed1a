/** The routes of a list in which white space separates the patterns. */
export function expandRoutes(patterns: string): string[] {
  return patterns.split(/\s+/).flatMap((pattern) => (pattern === '' ? [] : expandChoices(pattern)));
}

/** `(us.|)api.example.com` gives `us.api.example.com` and `api.example.com`. Choices may nest. */
export function expandChoices(pattern: string): string[] {
  if (!pattern.includes('|')) return [pattern];
  const open: { before: string[]; options: string[] }[] = [];
  let texts = [''];
  for (const token of pattern.split(/\s*([(|)])\s*/)) {
    if (token === '(') {
      open.push({ before: texts, options: [] });
      texts = [''];
    } else if (token === '|') {
      open.at(-1)!.options.push(...texts);
      texts = [''];
    } else if (token === ')') {
      const { before, options } = open.pop()!;
      // Without a bar, brackets are text: `databases/(default)`.
      texts = combine(
        before,
        options.length === 0 ? texts.map((text) => `(${text})`) : [...options, ...texts],
      );
    } else if (token !== '') {
      texts = combine(texts, [token]);
    }
  }
  return texts;
}

function combine(starts: readonly string[], ends: readonly string[]): string[] {
  const texts: string[] = [];
  for (const start of starts) for (const end of ends) texts.push(start + end);
  return texts;
}
