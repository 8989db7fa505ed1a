import { catalogApis } from './catalog-vendors';
import { expandChoices } from './choices';
import type { CatalogVendor } from './entry';
import { HostIndex, type HostEntry } from './host-index';
import { coversTarget } from './host-rule';

interface HostPattern {
  readonly pattern: string;
  /** Text that each of its hosts holds, such as `sqs` or `.stripe.com`. */
  readonly pieces: readonly string[];
  readonly api: CatalogVendor;
}

const INNERMOST_CHOICE = /\([^()]*\)/;
const MAX_REMEMBERED_HOSTS = 1000;

const index = new HostIndex<CatalogVendor>();
/** The patterns that are not in the index yet. Listed at the first lookup. */
let waiting: Set<HostPattern> | undefined;
/** Trying all the globs of a domain such as AWS's would cost each call several microseconds. */
const rulesOfHost = new Map<string, HostEntry<CatalogVendor>[]>();

export function findCatalogHost(
  host: string,
  port: number,
  path: string,
): HostEntry<CatalogVendor> | undefined {
  return (rulesOfHost.get(host) ?? lookUp(host)).find(({ rule }) => coversTarget(rule, port, path));
}

function lookUp(host: string): HostEntry<CatalogVendor>[] {
  waiting ??= new Set(catalogApis().flatMap(patternsOf));
  // AWS alone has hundreds of hosts, so only the patterns that could match are expanded.
  for (const hosts of waiting) {
    if (!hosts.pieces.every((piece) => host.includes(piece))) continue;
    waiting.delete(hosts);
    addToIndex(hosts);
  }
  const rules = index.rulesFor(host);
  if (rulesOfHost.size >= MAX_REMEMBERED_HOSTS) rulesOfHost.clear();
  // A copy, because the host may be a slice that keeps a whole URL alive.
  rulesOfHost.set(host.split('').join(''), rules);
  return rules;
}

function patternsOf(api: CatalogVendor): HostPattern[] {
  return api.hosts.map((pattern) => ({ pattern, pieces: fixedPieces(pattern), api }));
}

/** The text of a host's name that lies outside its choices and wildcards. */
function fixedPieces(pattern: string): string[] {
  let name = pattern;
  while (INNERMOST_CHOICE.test(name))
    name = name.replace(INNERMOST_CHOICE, (choice) => (choice.includes('/') ? '/' : '*'));
  return name.split('/')[0]!.split(/[*?#]/);
}

function addToIndex(hosts: HostPattern): void {
  for (const host of expandChoices(hosts.pattern)) {
    const slash = host.indexOf('/');
    index.add(
      slash === -1 ? { host } : { host: host.slice(0, slash), pathPrefix: host.slice(slash) },
      hosts.api,
    );
  }
}
