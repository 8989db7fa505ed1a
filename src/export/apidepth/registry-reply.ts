import { isRecord } from '../../config/complaints';
import type { RemoteVendor } from '../../vendors/remote-vendors';
import { type RegistryPattern, rewriterOf } from './registry-patterns';

const MAX_VENDORS = 2000;
const MAX_HOSTS = 200;
const MAX_PATTERNS = 500;
const MAX_PATTERN_LENGTH = 512;
const MAX_WARNINGS = 20;
const VENDOR_NAME = /^[\p{L}\p{N}][\p{L}\p{N} ._-]{0,63}$/u;
// No globs: one would let a reply switch recording on for hosts that nobody named.
const HOST_NAME = /^(?=.{1,253}$)[a-z0-9_-]+(?:\.[a-z0-9_-]+)*$/;
// Masking trusts the words of a replacement, and they reach terminals and dashboards.
const NOT_IN_A_PATH = /[^\x21-\x7e]|[?#]/;

export interface Registry {
  readonly vendors: readonly RemoteVendor[];
  /** Sentences for the user. */
  readonly warnings: readonly string[];
}

const isName = (name: unknown): name is string => typeof name === 'string' && VENDOR_NAME.test(name);
const isPatternText = (text: unknown): text is string =>
  typeof text === 'string' && text.length <= MAX_PATTERN_LENGTH;

/** A customer types hosts into a dashboard, so capitals, a scheme or a final slash may come with one. */
function hostOf(value: unknown): string | undefined {
  if (typeof value !== 'string') return undefined;
  const host = value
    .trim()
    .toLowerCase()
    .replace(/^https?:\/\/|\.?\/?$/g, '');
  return HOST_NAME.test(host) ? host : undefined;
}

function patternOf(value: unknown): RegistryPattern | undefined {
  const { match, replace } = isRecord(value) ? value : ({} as Record<string, unknown>);
  const isValid = isPatternText(match) && isPatternText(replace) && !NOT_IN_A_PATH.test(replace);
  return isValid ? { match, replace } : undefined;
}

/** What `read` makes of a list's first `limit` items. `onOdd` is called if that leaves anything out. */
function readable<Item>(
  list: unknown,
  limit: number,
  read: (item: unknown) => Item | undefined,
  onOdd: () => void,
): Item[] {
  if (list === undefined || list === null) return [];
  const items = Array.isArray(list) ? list.slice(0, limit).flatMap((item) => read(item) ?? []) : [];
  if (!Array.isArray(list) || items.length < list.length) onOdd();
  return items;
}

function entriesOf(section: unknown, name: string, warn: (line: string) => void): [string, unknown][] {
  const entries = isRecord(section) ? Object.entries(section) : [];
  if (!isRecord(section ?? {}) || entries.length > MAX_VENDORS) {
    warn(
      `The ${name} of Apidepth's registry are not an object of up to ${MAX_VENDORS}, so some are skipped.`,
    );
  }
  return entries.slice(0, MAX_VENDORS);
}

function listedVendor(
  [name, entry]: [string, unknown],
  warn: (line: string) => void,
): RemoteVendor | undefined {
  const onOdd = (): void =>
    warn(
      `Apidepth's registry has an entry${isName(name) ? ` for ${name}` : ''} that is not valid; that part is skipped.`,
    );
  if (!isName(name) || !isRecord(entry)) {
    onOdd();
    return undefined;
  }
  const hosts = readable(entry.hosts, MAX_HOSTS, hostOf, onOdd);
  const patterns = readable(entry.patterns, MAX_PATTERNS, patternOf, onOdd);
  if (hosts.length + patterns.length === 0) return undefined;
  const rewrite = patterns.length > 0 ? rewriterOf(name, patterns) : undefined;
  const replacements = patterns.map(({ replace }) => replace);
  return { name, hosts, declaredByCustomer: false, rewrite, replacements };
}

function customerVendor(
  [name, value]: [string, unknown],
  warn: (line: string) => void,
): RemoteVendor | undefined {
  const host = hostOf(value);
  if (isName(name) && host) return { name, hosts: [host], declaredByCustomer: true };
  const which = isName(name) ? `The host of ${name}` : 'The name of a vendor';
  warn(`${which} in Apidepth's dashboard is not valid, so that vendor is not recorded.`);
  return undefined;
}

/** Skips an odd entry. Throws a TypeError that names the fault, and quotes nothing, for a reply with nothing else. */
export function parseRegistry(reply: unknown): Registry {
  if (!isRecord(reply)) throw new TypeError('it is not an object');
  if (!('vendors' in reply || 'customer_vendors' in reply)) throw new TypeError('it lists no vendors');
  const warnings = new Set<string>();
  const warn = (line: string): void => void warnings.add(line);
  const vendors = [
    ...entriesOf(reply.vendors, 'vendors', warn).map((entry) => listedVendor(entry, warn)),
    ...entriesOf(reply.customer_vendors, 'customer_vendors', warn).map((entry) =>
      customerVendor(entry, warn),
    ),
  ].filter((vendor) => vendor !== undefined);
  if (vendors.length === 0 && warnings.size > 0) throw new TypeError('none of its vendors is valid');

  const stale = isRecord(reply.warnings) ? reply.warnings.stale_vendors : undefined;
  for (const name of Array.isArray(stale) ? stale.filter(isName) : []) {
    warn(`Apidepth has had no events from ${name} for 7 days: check its host, or remove it there.`);
  }
  return { vendors, warnings: [...warnings].slice(0, MAX_WARNINGS) };
}
