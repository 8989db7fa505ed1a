import type { Attributes } from '@opentelemetry/api';
import type { Destination } from '../capture/call-record';
import { overwrite, type SdkSpan } from './sdk-span';
import { type CallIdentity, spanName, templateUrl } from './span-attributes';

const PRIVATE_KEY =
  /^(?:url(?:\.(?:query|fragment|original|username|password|subdomain|domain|extension))?|user_agent\.original|http\.(?:user_agent|query|fragment|status_text|error_message|request\.method_original|(?:request|response)\.(?:header|trailer)s?(?:\..*)?|(?:request|response)\.body(?:\.(?!size$).*)?)|(?:error|exception)\.(?:message|stack|stacktrace))$/;
const TYPE_KEY = /^(?:error\.type|exception\.type|http\.error_name)$/;
const SHORT_TYPE = /^\w{1,64}$/;
/** A shorter piece of a URL, such as the `1` of `page=1`, is found by chance in harmless text. */
const MIN_PRIVATE_LENGTH = 6;

type Replacement = (call: CallIdentity) => string | number | undefined;

const template: Replacement = (call) => call.template;
const address: Replacement = (call) => call.address;
const port: Replacement = (call) => call.port;

/** Current and old names that hold a part of the URL, each with its harmless form. */
const REPLACEMENTS = new Map<string, Replacement>([
  ['url.full', templateUrl],
  ['http.url', templateUrl],
  ['url.path', template],
  ['url.template', template],
  ['http.target', template],
  ['http.route', template],
  ['server.address', address],
  ['net.peer.name', address],
  ['http.host', address],
  ['server.port', port],
]);

type Treatment = Replacement | 'remove' | 'type' | 'keep' | 'inspect';

const MAX_KNOWN_KEYS = 1000;
/** Remembered, because the same few names come with every span. A peer's address is that of a socket. */
const treatments = new Map<string, Treatment>([...REPLACEMENTS, ['network.peer.address', 'keep']]);

function treatmentOf(key: string): Treatment {
  const known = treatments.get(key);
  if (known) return known;
  const treatment = PRIVATE_KEY.test(key) ? 'remove' : TYPE_KEY.test(key) ? 'type' : 'inspect';
  if (treatments.size < MAX_KNOWN_KEYS) treatments.set(key, treatment);
  return treatment;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The pieces of the URL that the template leaves out. */
function privatePieces({ host, path }: Destination, call: CallIdentity): string[] {
  const pieces = path.split(/[?&][^=&?]{0,100}=|[/?&#]/).filter((piece) => !call.template.includes(piece));
  // Without its query, because an id may be too short to be looked for alone.
  for (const whole of new Set([path, path.split('?', 1)[0] ?? path]))
    if (whole !== call.template) pieces.push(whole);
  if (host !== call.address) pieces.push(host);
  return [...pieces, ...pieces.filter((piece) => piece.includes('%')).map(decoded)].filter(
    (piece) => piece.length >= MIN_PRIVATE_LENGTH,
  );
}

/**
 * Takes out of a foreign span all that could hold a URL, a header or an error's text. Besides the known
 * names, any attribute that repeats a private piece of the URL goes.
 */
export function stripSpan(span: SdkSpan, destination: Destination, call: CallIdentity): void {
  // Most spans have no text that is long enough to need them.
  let pieces: string[] | undefined;
  const repeatsUrl = (value: unknown): boolean =>
    typeof value === 'string'
      ? value.length >= MIN_PRIVATE_LENGTH &&
        (pieces ??= privatePieces(destination, call)).some((piece) => value.includes(piece))
      : Array.isArray(value) && value.some(repeatsUrl);
  // A vendor's SDK copies the ids of accounts and resources from headers, as in `anthropic.workspace.id`.
  const isVendorId = (key: string): boolean => key.endsWith('.id') && key.startsWith(`${call.vendor}.`);

  const stripped = (attributes: Attributes): Attributes => {
    const kept: Attributes = {};
    for (const key of Object.keys(attributes)) {
      const value = attributes[key];
      const treatment = treatmentOf(key);
      const replacement = typeof treatment === 'function' ? treatment(call) : undefined;
      if (replacement !== undefined || treatment === 'keep') kept[key] = replacement ?? value;
      else if (treatment === 'remove' || isVendorId(key) || repeatsUrl(value)) continue;
      else kept[key] = treatment === 'type' && !SHORT_TYPE.test(String(value)) ? '_OTHER' : value;
    }
    return kept;
  };

  for (const event of span.events) {
    if (event.attributes) Object.assign(event, { attributes: stripped(event.attributes) });
    if (repeatsUrl(event.name)) Object.assign(event, { name: 'event' });
  }
  overwrite(span, {
    // A new object, because one that has had properties deleted is slow to write to and to export.
    attributes: stripped(span.attributes),
    status: { code: span.status.code },
    name: repeatsUrl(span.name) ? spanName(call) : span.name,
  });
}
