import { findCatalogVendor } from '../vendors/catalog-vendors';
import { type CustomVendor, VENDOR_KINDS } from '../vendors/custom-vendor';
import { parseHostRule, parseIgnoredHostRule, type HostRule } from '../vendors/host-rule';
import { type Complain, isRecord, isUnset, readEntries, refuse, shown } from './complaints';
import { orMaskAll, parseRoute } from './route-syntax';
import { readJson, readList, splitParts, splitWords, unquote } from './typed-text';

/** Your own vendors by name. The name of a catalog vendor adds hosts or routes to that vendor. */
export type ExtraVendors = Readonly<
  Record<
    string,
    | string
    | readonly string[]
    | {
        /** Hosts or globs, each with an optional port and path prefix. A catalog vendor needs none. */
        readonly hosts?: string | readonly string[] | undefined;
        /** Paths such as `/orders/:id` or `/orders/{id}`. */
        readonly routes?: readonly string[] | undefined;
        /** Statuses that do not make a call an error, such as the 404 of a look-up. */
        readonly expectedStatuses?: readonly number[] | undefined;
        /** Reads the vendor's bodies as those of this kind: for a gateway, or a model that you host. */
        readonly kind?: CustomVendor['kind'];
      }
  >
>;

export const VENDOR_KEYS = ['hosts', 'routes', 'expectedStatuses', 'kind'];
export const VENDOR_NAME = /^[^\p{Cc}\p{Zl}\p{Zp}]{1,100}$/u;
const A_VENDOR = `a host, an array of hosts or { ${VENDOR_KEYS.join(', ')} }`;
const A_HOST =
  'a host such as "api.example.com", "*.example.com", "localhost:8080" or "https://example.com/api"';
const A_ROUTE =
  'a path such as "/orders/:id", "/orders/{id}" or "/files/*", with at most one parameter that spans segments';

export interface VendorReading {
  readonly complain: Complain;
  /** The config file may give routes to a vendor whose hosts come from elsewhere. */
  readonly hostsAreOptional?: boolean;
}

export function parseIgnoredHosts(value: unknown, complain: Complain = refuse): readonly HostRule[] {
  if (value === undefined) return [];
  if (!Array.isArray(value)) throw new TypeError('ignoredHosts must be an array of hosts or globs');
  return readEntries(
    { name: 'ignoredHosts', entries: value, mustBe: A_HOST },
    ifText(parseIgnoredHostRule),
    complain,
  );
}

export function parseExtraVendors(
  value: unknown,
  reading: VendorReading = { complain: refuse },
): readonly CustomVendor[] {
  if (value === undefined) return [];
  if (!isRecord(value)) throw new TypeError(`extraVendors must be an object that maps a name to ${A_VENDOR}`);
  return Object.entries(value).flatMap(([name, entry]) => parseVendor(name.trim(), entry, reading) ?? []);
}

/** `acme=api.acme.com, billing=*.billing.example`, or JSON. */
export function vendorsFromText(text: string, complain: Complain): unknown {
  const json = readJson(text);
  if (isRecord(json)) return json;
  const vendors = new Map<string, string[]>();
  const parts =
    Array.isArray(json) && json.every((part) => typeof part === 'string') ? json : splitParts(text);
  for (const pair of parts.flatMap(pairsOf)) {
    const [, name, host] = /^([^=/]+)=(.+)$/.exec(pair)?.map(withoutQuotes) ?? [];
    if (name && host) vendors.set(name, [...(vendors.get(name) ?? []), host]);
    else complain(`an entry of extraVendors${shown(pair)} must be a pair such as "acme=api.acme.com"`);
  }
  return Object.fromEntries(vendors);
}

const withoutQuotes = (text: string): string => splitWords(text).join(' ');

/** Spaces part the pairs, but may also be inside one name: `Acme Pay=pay.acme.com`. */
function pairsOf(part: string): string[] {
  const tight = part.replace(/\s*=\s*/g, '=');
  return /^[^=]*=\S*$/.test(tight) && !/^\S+\.\w\S*\s/.test(tight) ? [tight] : splitWords(tight);
}

function parseVendor(name: string, entry: unknown, reading: VendorReading): CustomVendor | undefined {
  let hasMistake = false;
  const complain: Complain = (fault) => {
    hasMistake = true;
    reading.complain(fault);
  };
  if (!VENDOR_NAME.test(name)) {
    complain('extraVendors must have names of 1 to 100 printable characters');
    return undefined;
  }
  const option = `extraVendors.${name}`;
  const isFull = isRecord(entry);
  const fields = isFull ? entry : { hosts: entry };
  for (const key of Object.keys(fields).filter((field) => !VENDOR_KEYS.includes(field))) {
    complain(`${option} has the key "${key}"; it accepts ${VENDOR_KEYS.join(', ')}`);
  }

  const typedRoutes = {
    name: `${option}.routes`,
    entries: listOf(fields.routes, splitParts),
    mustBe: A_ROUTE,
  };
  const readRoutes = readEntries(typedRoutes, ifText(parseRoute), complain).flat();
  // A route that is wrong, or stands under a misspelt key, may have been there to mask a word.
  const routes = hasMistake ? orMaskAll(readRoutes) : readRoutes;

  const known = findCatalogVendor(name);
  // Its hosts may also come from a variable, and then need these routes.
  const hostless = routes.length > 0 ? { name, hosts: [], routes, expectedStatuses: [] } : undefined;
  const needsHost = !isFull || (known === undefined && !reading.hostsAreOptional);
  const hostList = typeof fields.hosts === 'string' ? hostsFromText(fields.hosts) : (fields.hosts ?? []);
  if (!Array.isArray(hostList) || (needsHost && hostList.every(isUnset))) {
    complain(`${option} must be ${A_VENDOR}`);
    return hostless;
  }
  const hosts = readEntries(
    { name: isFull ? `${option}.hosts` : option, entries: hostList, mustBe: A_HOST },
    ifText(parseHostRule),
    complain,
  );
  if (hosts.length === 0 && !hostList.every(isUnset) && known === undefined) return hostless;

  const statuses = {
    name: `${option}.expectedStatuses`,
    entries: listOf(fields.expectedStatuses, readList),
    mustBe: 'an integer from 100 to 599',
  };
  const kind = parseKind(option, fields.kind, complain);
  return {
    name: known?.name ?? name,
    hosts,
    routes,
    expectedStatuses: readEntries(statuses, parseStatus, complain),
    ...(kind && { kind }),
  };
}

/** Words without a dot among them are a sentence, not a list of hosts. */
export const hostsFromText = (text: string): unknown =>
  text.includes('.') ? readList(text) : splitParts(text);

export function listOf(value: unknown, fromText: (text: string) => unknown): readonly unknown[] {
  const list = typeof value === 'string' ? fromText(value) : value;
  return Array.isArray(list) ? list : [list];
}

function ifText<Value>(parse: (text: string) => Value | undefined): (entry: unknown) => Value | undefined {
  return (entry) => (typeof entry === 'string' ? parse(entry) : undefined);
}

function parseStatus(entry: unknown): number | undefined {
  const isStatus =
    (typeof entry === 'number' || typeof entry === 'string') && /^\s*[1-5]\d\d\s*$/.test(`${entry}`);
  return isStatus ? Number(entry) : undefined;
}

function parseKind(option: string, value: unknown, complain: Complain): CustomVendor['kind'] {
  if (isUnset(value)) return undefined;
  const kind = VENDOR_KINDS.find(
    (known) => typeof value === 'string' && unquote(value).toLowerCase() === known,
  );
  if (kind === undefined) complain(`${option}.kind must be one of ${VENDOR_KINDS.join(', ')}`);
  return kind;
}
