const MAX_VALUE_LENGTH = 256;
const DECIMAL = /^\d{1,16}(?:\.\d{1,16})?$/;
/** A count may be followed by a window (`160;w=21600`) or by further members (`900, 15;w=1`). */
const COUNT = /^(\d{1,15})(?:\.\d{1,16})?\s*(?:[,;]|$)/;
const DURATION = /^(?:\d+(?:\.\d+)?(?:ms|us|\xc2?\xb5s|ns|[dhms]))+$/;
const DURATION_PART = /([\d.]+)(ms|[^\d]+)/g;
const UNIT_MS: Record<string, number> = { d: 864e5, h: 36e5, m: 6e4, s: 1e3, ms: 1, ns: 1e-6 };
const RFC_3339 = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:?\d\d)(?:,|$)/i;
const HTTP_DATE =
  /^[a-z]{3,9}, (\d\d?)[ -]([a-z]{3})[ -](\d{4}|\d\d) (\d\d:\d\d:\d\d) (?:GMT|UTC|\+0000)(?:,|$)/i;
const ASCTIME_DATE = /^[a-z]{3} ([a-z]{3}) {1,2}(\d\d?) (\d\d:\d\d:\d\d) (\d{4})(?:,|$)/i;
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

/** As a delay this would be 31 years; as a time it is 2001. */
const SMALLEST_EPOCH_SECONDS = 1e9;
const SMALLEST_EPOCH_MS = 1e12;
const LARGEST_EPOCH_MS = 1e13;

export function parseCount(value: string | undefined): number | undefined {
  if (value === undefined) return undefined;
  const plain = parseDigits(value);
  if (plain !== undefined) return plain;
  const digits = COUNT.exec(value.trim())?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** A number that is not negative. Of a repeated header, the first. */
export function parseDecimal(value: string | undefined): number | undefined {
  if (value === undefined) return undefined;
  const plain = parseDigits(value);
  if (plain !== undefined) return plain;
  const first = firstMember(value);
  return DECIMAL.test(first) ? Number(first) : undefined;
}

/** Milliseconds from a duration such as `12.5ms`, or from a bare number whose unit is known. */
export function parseElapsed(value: string | undefined, unit: 'ms' | 's' | undefined): number | undefined {
  if (value === undefined || value.length > MAX_VALUE_LENGTH) return undefined;
  const number = parseDecimal(value);
  const ms = number === undefined ? parseDuration(firstMember(value)) : unit && number * UNIT_MS[unit]!;
  // Rounded to a microsecond, because 1.005 * 1000 is not 1005.
  return ms === undefined ? undefined : Math.round(ms * 1000) / 1000;
}

/** Epoch ms from epoch seconds or ms, a number of `unitMs` from now, a duration such as `1m30s`, or a date. */
export function parseReset(value: string | undefined, now: number, unitMs = 1000): number | undefined {
  if (value === undefined || value.length > MAX_VALUE_LENGTH) return undefined;
  const number = parseDecimal(value);
  if (number === undefined) {
    const delay = parseDuration(firstMember(value));
    return delay === undefined ? parseDate(value) : toInstant(now + delay);
  }
  if (number >= SMALLEST_EPOCH_MS) return toInstant(number);
  return toInstant(number >= SMALLEST_EPOCH_SECONDS ? number * 1000 : now + number * unitMs);
}

function toInstant(epochMs: number): number | undefined {
  return epochMs < LARGEST_EPOCH_MS ? Math.round(epochMs) : undefined;
}

/** Epoch ms from RFC 3339 or any of HTTP's three date forms. `Date.parse` alone takes almost anything for a date. */
export function parseDate(value: string): number | undefined {
  if (value.length > MAX_VALUE_LENGTH) return undefined;
  const text = value.trim();
  const iso = RFC_3339.exec(text);
  if (iso) return fromIsoParts(iso[1]!, iso[2]!, iso[3]!.toUpperCase());
  const http = HTTP_DATE.exec(text);
  if (http) return fromHttpParts(http[3]!, http[2]!, http[1]!, http[4]!);
  const asctime = ASCTIME_DATE.exec(text);
  return asctime ? fromHttpParts(asctime[4]!, asctime[1]!, asctime[2]!, asctime[3]!) : undefined;
}

function fromHttpParts(year: string, monthName: string, day: string, time: string): number | undefined {
  const month = String(MONTHS.indexOf(monthName.toLowerCase()) + 1);
  const fullYear = year.length === 4 ? year : `${Number(year) < 70 ? 20 : 19}${year}`;
  return fromIsoParts(`${fullYear}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`, time, 'Z');
}

function fromIsoParts(date: string, time: string, zone: string): number | undefined {
  // Date.parse rolls 30 February over into March.
  if (new Date(date).getUTCDate() !== Number(date.slice(8))) return undefined;
  const epochMs = Date.parse(`${date}T${time}${zone}`);
  return epochMs >= 0 ? epochMs : undefined;
}

function parseDuration(text: string): number | undefined {
  if (!DURATION.test(text)) return undefined;
  let total = 0;
  // The units that UNIT_MS lacks are the spellings of a microsecond.
  for (const [, amount, unit] of text.matchAll(DURATION_PART))
    total += Number(amount) * (UNIT_MS[unit!] ?? 1e-3);
  return total;
}

/** The usual value, read without a regular expression. */
function parseDigits(value: string): number | undefined {
  if (value.length === 0 || value.length > 15) return undefined;
  let number = 0;
  for (let index = 0; index < value.length; index++) {
    const digit = value.charCodeAt(index) - 48;
    if (digit < 0 || digit > 9) return undefined;
    number = number * 10 + digit;
  }
  return number;
}

function firstMember(value: string): string {
  const comma = value.indexOf(',');
  return (comma === -1 ? value : value.slice(0, comma)).trim();
}
