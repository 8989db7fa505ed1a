import type { RemoteVendor } from '../vendors/remote-vendors';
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

function expect(condition: boolean, fault: string): asserts condition {
  if (!condition) throw new TypeError(fault);
}

function objectAt(value: unknown, where: string): Record<string, unknown> {
  expect(typeof value === 'object' && value !== null && !Array.isArray(value), `${where} is not an object`);
  return value as Record<string, unknown>;
}

function entriesAt(value: unknown, where: string): [string, unknown][] {
  const entries = Object.entries(objectAt(value, where));
  expect(entries.length <= MAX_VENDORS, `${where} has over ${MAX_VENDORS} entries`);
  return entries;
}

function listAt(value: unknown, where: string, maxLength: number): unknown[] {
  expect(Array.isArray(value) && value.length <= maxLength, `${where} is not a list of up to ${maxLength}`);
  return value;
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

function patternOf(value: unknown): RegistryPattern {
  const { match, replace } = objectAt(value, 'a pattern');
  expect(isPatternText(match) && isPatternText(replace), 'a pattern is not text, or is too long');
  expect(!NOT_IN_A_PATH.test(replace), 'a pattern writes characters that no path has');
  return { match, replace };
}

function listedVendor([name, value]: [string, unknown]): RemoteVendor {
  expect(isName(name), 'a vendor has an invalid name');
  const entry = objectAt(value, 'a vendor');
  const hosts = listAt(entry.hosts, "a vendor's hosts", MAX_HOSTS).map(hostOf);
  expect(
    hosts.every((host) => host !== undefined),
    'a vendor has an invalid host',
  );
  const patterns = listAt(entry.patterns ?? [], "a vendor's patterns", MAX_PATTERNS).map(patternOf);
  const rewrite = patterns.length > 0 ? rewriterOf(name, patterns) : undefined;
  const replacements = patterns.map(({ replace }) => replace);
  return { name, hosts, declaredByCustomer: false, rewrite, replacements };
}

/** Throws a TypeError that names the fault, and quotes nothing, for a reply that cannot be trusted. */
export function parseRegistry(reply: unknown): Registry {
  const registry = objectAt(reply, 'the reply');
  expect('vendors' in registry || 'customer_vendors' in registry, 'it lists no vendors');
  const vendors = entriesAt(registry.vendors ?? {}, 'vendors').map(listedVendor);
  const warnings: string[] = [];

  for (const [name, value] of entriesAt(registry.customer_vendors ?? {}, 'customer_vendors')) {
    expect(typeof value === 'string', "a customer vendor's host is not text");
    const host = hostOf(value);
    // One slip in the dashboard must not cost the customer all other vendors.
    if (isName(name) && host) vendors.push({ name, hosts: [host], declaredByCustomer: true });
    else {
      const which = isName(name) ? `The host of ${name}` : 'The name of a vendor';
      warnings.push(`${which} in Apidepth's dashboard is not valid, so that vendor is not recorded.`);
    }
  }
  expect(vendors.length > 0 || warnings.length === 0, 'none of its vendors is valid');

  const stale = objectAt(registry.warnings ?? {}, 'warnings').stale_vendors ?? [];
  for (const name of listAt(stale, 'stale_vendors', MAX_VENDORS).filter(isName)) {
    warnings.push(`Apidepth has had no events from ${name} for 7 days: check its host, or remove it there.`);
  }
  return { vendors, warnings: warnings.slice(0, MAX_WARNINGS) };
}
