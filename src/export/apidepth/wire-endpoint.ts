// The collector compares customers by the endpoint's text, so it has to be the one that Apidepth's SDKs send.
// They mask less than we do, so only their placeholders are taken over: every other segment is the template's.
import { findCatalogVendor } from '../../vendors/catalog-vendors';
import { remoteVendors } from '../../vendors/remote-vendors';
import { formatSuffix } from '../../vendors/segment-shape';

type Rule = readonly [match: RegExp, replacement: string];

/** The ids that their SDKs know by name, by vendor. The first rule that matches is applied. */
const NAMED_IDS = new Map<string, readonly Rule[]>([
  [
    'stripe',
    [
      [
        /(?<=\/v1\/)(?=charges\/ch_|customers\/cus_|payment_intents\/pi_|subscriptions\/sub_|invoices\/in_|refunds\/re_)(\w+)\/\w+/,
        '$1/:id',
      ],
    ],
  ],
  ['openai', [[/(?<=\/v1\/files\/)file-\w+/, ':id']]],
  ['anthropic', []],
  [
    'twilio',
    [
      [/(?<=^\/Accounts\/)AC\w+\/(?=Messages\/SM|Calls\/CA)(\w+)\/\w+/, ':id/$1/:id'],
      [/(?<=^\/Accounts\/)AC\w+/, ':id'],
    ],
  ],
  ['resend', [[/(?<=\/emails\/)[\da-f-]{36}/, ':id']]],
  [
    'github',
    [
      [/(?<=\/repos\/)[^/]+\/[^/]+\/(pulls|issues)\/\d+/, ':owner/:repo/$1/:number'],
      [/(?<=\/repos\/)[^/]+\/[^/]+/, ':owner/:repo'],
      [/(?<=\/users\/)[^/]+/, ':username'],
    ],
  ],
]);

/** Any other id, known by its shape. */
const SHAPED_IDS: readonly Rule[] = [
  [/^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/i, ':uuid'],
  [/^\d{4,}/, ':id'],
  [/^(?=[a-z]*\d)[a-z\d]{24,}/i, ':token'],
];

const PLACEHOLDERS = new Set([':id', ':uuid', ':token', ':owner', ':repo', ':number', ':username']);
const PLACEHOLDER_AND_SUFFIX = /^(:\w+)((?:[.:][a-z]\w*)*)$/i;
const TWILIO_DATE = /^\/2010-04-01(?=\/Accounts\/[^/]+\/(?:Messages|Calls))/;
const MAX_PATH_LENGTH = 4096;

function applyFirst(rules: readonly Rule[], text: string): string {
  const rule = rules.find(([match]) => match.test(text));
  return rule ? text.replace(...rule) : text;
}

/** @param target The path as it was sent. A span that is not ours has none. */
export function wireEndpoint(vendor: string, template: string, target: string | undefined): string {
  const withoutDate = (path: string): string => (vendor === 'twilio' ? path.replace(TWILIO_DATE, '') : path);
  const ours = withoutDate(template);
  const path = target?.split(/[?#]/, 1)[0];
  if (path === undefined || path.length > MAX_PATH_LENGTH || ours === '/*') return ours;

  const listed = remoteVendors().find(({ name }) => name === vendor);
  const rules = NAMED_IDS.get(vendor);
  // Their SDKs do not record this vendor, so there is nothing to agree with.
  if (!rules && !listed && findCatalogVendor(vendor)) return ours;

  // The registry's patterns are slow to run, and a template without a placeholder has no id for them to name.
  const rewritten = ours.includes(':') ? listed?.rewrite?.(path) : undefined;
  const theirs = (rewritten ?? applyFirst(rules ?? [], withoutDate(path))).split('/');
  const ourSegments = ours.split('/').filter(Boolean);
  if (theirs.filter(Boolean).length !== ourSegments.length) return ours;

  const isPlaceholder = (name: string): boolean =>
    PLACEHOLDERS.has(name) ||
    listed?.replacements?.some((text) => text.split(/[/.]/).includes(name)) === true;
  let position = 0;
  return theirs
    .map((segment) => {
      // An empty segment keeps a trailing slash.
      if (segment === '') return segment;
      const own = ourSegments[position++]!;
      const [whole, name = '', suffix = ''] =
        PLACEHOLDER_AND_SUFFIX.exec(applyFirst(SHAPED_IDS, segment)) ?? [];
      const isMasked =
        whole !== undefined &&
        isPlaceholder(name) &&
        (own.endsWith(suffix) || formatSuffix(suffix) === suffix);
      return isMasked ? whole : own;
    })
    .join('/');
}
