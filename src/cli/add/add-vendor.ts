import { existsSync } from 'node:fs';
import { configFilePath, loadConfig } from '../../config/config-file';
import { resolveOptions } from '../../config/options';
import { findCatalogVendor } from '../../vendors/catalog-vendors';
import { VendorCatalog } from '../../vendors/catalog';
import type { CustomVendor } from '../../vendors/custom-vendor';
import { type HostRule, parseHostRule } from '../../vendors/host-rule';
import { warnOnce } from '../../base/warn';
import { routesNewTo } from './new-routes';
import { readSpecFile } from './spec-file';
import { type SpecVendor, readSpecVendor } from './spec-vendor';
import { writeVendor } from './write-vendor';

const MAX_LISTED = 20;

const isSameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/** Without the scheme, and without credentials that were pasted with it. */
function spell({ host, port, pathPrefix = '' }: HostRule): string {
  return `${host.includes(':') ? `[${host}]` : host}${port === undefined ? '' : `:${port}`}${pathPrefix}`;
}

/** A host that is already another vendor's, such as a gateway, is shared: it is taken only under the base paths. */
function hostsToAdd(
  name: string,
  hosts: SpecVendor['hosts'],
  extraVendors: readonly CustomVendor[],
): string[] {
  const catalog = new VendorCatalog({ extraVendors });
  return [...hosts].flatMap(([host, basePaths]) => {
    const rule = parseHostRule(host)!;
    const owner = catalog.identify(rule.host, rule.port ?? 443, '/')?.vendor.name;
    if (rule.pathPrefix !== undefined || owner === undefined || isSameName(owner, name)) return spell(rule);
    const prefixes = [...basePaths].map((basePath) => basePath.replace(/\/[^/]*\{.*/s, ''));
    if (prefixes.includes('')) {
      warnOnce(`${host} is also a host of the vendor "${owner}"; a call counts for only one of the two`);
    }
    return prefixes.map((pathPrefix) => spell({ ...rule, pathPrefix }));
  });
}

const counted = (items: readonly string[], noun: string): string =>
  `${items.length} ${noun}${items.length === 1 ? '' : 's'}`;

const shortened = (items: readonly string[]): readonly string[] =>
  items.length > MAX_LISTED
    ? [...items.slice(0, MAX_LISTED), `… and ${items.length - MAX_LISTED} more`]
    : items;

const listed = (heading: string, items: readonly string[]): string[] =>
  items.length === 0 ? [] : ['', heading, ...shortened(items).map((item) => `  ${item}`)];

/** `givenHosts` replace the spec's hosts. Returns the lines to print. */
export function addVendor(name: string, specPath: string, givenHosts: readonly HostRule[]): string[] {
  const given = givenHosts.map((rule) => ({ host: spell(rule), basePath: rule.pathPrefix }));
  const { hosts, routes, omissions } = readSpecVendor(readSpecFile(specPath), given);
  for (const omission of shortened(omissions)) warnOnce(omission);

  const path = configFilePath();
  const { extraVendors } = existsSync(path) ? loadConfig().settings : resolveOptions();
  const known = findCatalogVendor(name);
  const hasHosts = extraVendors.some((vendor) => isSameName(vendor.name, name) && vendor.hosts.length > 0);
  if (hosts.size === 0 && !hasHosts && known === undefined) {
    throw new Error(`${specPath} names no host: give one with --host, such as --host api.example.com`);
  }
  const wanted = {
    hosts: hostsToAdd(name, hosts, extraVendors),
    routes: known ? routesNewTo(known, routes) : routes,
  };
  const added = writeVendor(path, name, wanted);
  const kept = routes.length - wanted.routes.length;
  const keptLines =
    kept > 0
      ? [`The catalog already covers ${kept} of the file's routes, and keeps its names for them.`]
      : [];
  if (added.hosts.length + added.routes.length === 0) {
    return [`${path} already has every host and route of ${name}.`, ...keptLines];
  }
  return [
    `Added ${counted(added.hosts, 'host')} and ${counted(added.routes, 'route')} of ${name} to ${path}.`,
    ...keptLines,
    ...listed('Hosts', added.hosts),
    ...listed('Routes', added.routes),
  ];
}
