const VERSION = /^v\d{1,3}(?:\.\d{1,2})?(?:(?:alpha|beta)\d?)?$/i;
const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
const TOKEN = /^(?=\D*\d)[a-z\d]{24,}$/i;
const JWT = /^eyJ[\w-]*\.[\w-]*\./;
const PHONE = /^(?:[a-z]+:)?\+[\d ().-]{6,20}$/;
/** Ids and keys that may hold no digit: `cus_NeatLetters`, `sk_live_…`. */
const PREFIXED_ID =
  /^(?:[a-z]{1,6}[_-](?=[a-z]*[A-Z])[A-Za-z]{8,}$|[a-z]{1,4}_[a-z]{16,}$|[spr]k_(?:live|test)_|gh[pousr]_|xox[a-z]-|whsec_)/;
const FORMAT = /\.(?:json|xml|csv|html?|txt|pdf|ya?ml|png|jpe?g|gif|svg|zip|js)$/;
const WORD_CHARACTERS = /^[$_.]?[a-z\d]+(?:[-_.][a-z\d]+){0,4}$/i;
const TERM_WITH_DIGITS =
  /^(?:oauth[12]|saml2|s3|ec2|k8s|i18n|l10n|[2m]fa|3ds2?|ipv[46]|sha(?:1|256|512)|md5|base64|x509|[bp]2[bcp]|mp[34])$/i;
const HUMP = /[A-Z]?[a-z]+|[A-Z]+(?![a-z])/g;
const UNPRONOUNCEABLE = /[^aeiouy]{6}|^[^aeiouy]{5}|q[^ul]./i;
const MAX_WORD_LENGTH = 40;
const MAX_HUMP_LENGTH = 20;

export function isVersionMarker(segment: string): boolean {
  return VERSION.test(segment);
}

/** `.json` for `report.json`; empty where the segment does not end in a well-known format. */
export function formatSuffix(segment: string): string {
  return FORMAT.exec(segment)?.[0] ?? '';
}

/** A segment that reads as plain words is returned as it is. Any other becomes a placeholder, which starts with `:`. */
export function maskByShape(rawSegment: string): string {
  const segment = rawSegment.split(';', 1)[0]!;
  if (isPlainWords(segment)) return segment;

  const format = formatSuffix(segment);
  return placeholderFor(decodeAscii(segment.slice(0, segment.length - format.length))) + format;
}

function placeholderFor(value: string): string {
  if (UUID.test(value)) return ':uuid';
  if (value.indexOf('@') > 0) return ':email';
  if (PHONE.test(value)) return ':phone';
  if (/^\d+$/.test(value)) return ':id';
  return TOKEN.test(value) || JWT.test(value) ? ':token' : ':id';
}

/** Unlike decodeURIComponent, it accepts a bad escape. */
function decodeAscii(text: string): string {
  return text.replace(/%([2-7][\da-f])/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

function isPlainWords(segment: string): boolean {
  if (segment.length > MAX_WORD_LENGTH || !WORD_CHARACTERS.test(segment)) return false;
  if (PREFIXED_ID.test(segment)) return false;
  return isVersionMarker(segment) || segment.split(/[$_.-]/).every(isWord);
}

/** Tells `listInvoices` from a random run of letters such as `xKqPzLmN`. */
function isWord(text: string): boolean {
  if (/\d/.test(text)) return isVersionMarker(text) || TERM_WITH_DIGITS.test(text);
  const humps = text.match(HUMP) ?? [];
  if (humps.length > 1 && text.length < humps.length * 3 - 2) return false;
  return humps.every((hump) => isPronounceable(hump, humps.length > 1));
}

function isPronounceable(hump: string, amongOthers: boolean): boolean {
  if (hump === hump.toUpperCase()) return hump.length <= 4 && (hump.length > 1 || !amongOthers);
  if (amongOthers && !/[aeiouy]|^sms$/i.test(hump)) return false;
  return hump.length <= MAX_HUMP_LENGTH && (hump === 'https' || !UNPRONOUNCEABLE.test(hump));
}
