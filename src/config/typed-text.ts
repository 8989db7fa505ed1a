// Reads values as people type them into shells, .env files and dashboards. A reader returns the text itself
// where it cannot tell what is meant, and the option's own check then refuses it.

// Curly quotes are escaped, because one character outside ASCII makes V8 read a whole file as UTF-16.
const QUOTED = /^(?:"(.*)"|'(.*)'|\u201c(.*)\u201d|\u2018(.*)\u2019)$/s;
const STRAY_QUOTES = /^["'\u201c\u201d\u2018\u2019\s]+|["'\u201c\u201d\u2018\u2019\s]+$/g;
const COMMENT = /(?:^|\s)#.*/g;
const DECIMAL = /^\+?(?:\d+[.,]?\d*|[.,]\d+)(?:e-?\d+)?$/i;
const GROUPED_THOUSANDS = /^[1-9]\d{0,2}([,._'\s])\d{3}(?:\1\d{3})*$/;
const SECONDS_IN: Readonly<Record<string, number>> = { ms: 0.001, s: 1, sec: 1, m: 60, min: 60, h: 3600 };

/** `docker --env-file` keeps the quotes that a shell would drop. */
export function unquote(text: string): string {
  const trimmed = text.trim();
  const quoted = QUOTED.exec(trimmed);
  return quoted ? quoted.slice(1).join('').trim() : trimmed;
}

/** It keeps a comment at the end of the line too. */
const bare = (text: string): string => unquote(text.replace(COMMENT, ''));

export function readFlag(text: string): unknown {
  if (/^(?:true|1|yes|on)$/i.test(bare(text))) return true;
  return /^(?:false|0|no|off)$/i.test(bare(text)) ? false : text;
}

const decimal = (text: string): number => (DECIMAL.test(text) ? Number(text.replace(',', '.')) : Number.NaN);

/** `0.5`, `0,5` or `50%`. */
export function readShare(text: string): number {
  const [, percent] = /^(.*?)\s*%$/.exec(bare(text)) ?? [];
  return percent === undefined ? decimal(bare(text)) : decimal(percent) / 100;
}

/** `20000` or `20,000`. */
export function readCount(text: string): number {
  const count = bare(text);
  return GROUPED_THOUSANDS.test(count) ? Number(count.replace(/\D/g, '')) : decimal(count);
}

/** `90`, `1,5`, `90s` or `6h`. Not `1,500`, which is one and a half in much of the world. */
export function readSeconds(text: string): number {
  const [, amount = '', unit = 's'] = /^(.*?)\s*(ms|s|sec|m|min|h)?$/i.exec(bare(text)) ?? [];
  if (/^[1-9]\d{0,2},\d{3}$/.test(amount)) return Number.NaN;
  return decimal(amount) * SECONDS_IN[unit.toLowerCase()]!;
}

/** `1500`, `1,500`, `500ms` or `2s`. */
export function readMilliseconds(text: string): number {
  return /[a-z]$/i.test(bare(text)) ? Math.round(readSeconds(text) * 1000) : readCount(text);
}

/** The array or object that the text spells in JSON, if it does. */
export function readJson(text: string): object | undefined {
  // The second form is JSON inside double quotes, with its own quotes escaped.
  for (const json of [text, bare(text), bare(text).replaceAll('\\"', '"')]) {
    try {
      if (/^[[{]/.test(json)) return JSON.parse(json);
    } catch {
      // A host such as [::1] starts alike.
    }
  }
  return undefined;
}

/** The parts between commas, semicolons and line breaks. A part may hold spaces. */
export function splitParts(text: string): string[] {
  // A shell strips the quotes of ["a","b"] and leaves the brackets. Those of an IPv6 address stay.
  const list = bare(text).replace(/^\[(?![\da-f]*:[\da-f:.]*\])(.*)\]$/is, '$1');
  return withoutQuotes(list.split(/[,;\r\n]/));
}

export const splitWords = (text: string): string[] => withoutQuotes(text.split(/\s+/));

/** A list in JSON, or split by commas, semicolons, spaces or lines. */
export const readList = (text: string): unknown => readJson(text) ?? splitParts(text).flatMap(splitWords);

function withoutQuotes(items: readonly string[]): string[] {
  return items.map((item) => item.replace(STRAY_QUOTES, '')).filter(Boolean);
}
