import type { Dialect } from '../../src/vendors/dialect';
import { routesOf } from '../../src/vendors/catalog-routes';
import { apisOf, catalogVendors } from '../../src/vendors/catalog-vendors';
import { expandChoices } from '../../src/vendors/choices';
import type { CatalogVendor } from '../../src/vendors/entry';
import { Operations } from '../../src/vendors/operations';
import { allSources, type Source } from './sources';

const TABLE = /(?<=<!-- vendors -->\n)[^]*(?=<!-- \/vendors -->)/;
const MAX_SHOWN = 3;

/** Rewrites the table between the page's two markers. */
export function updateDocs(page: string): string {
  if (!TABLE.test(page)) throw new Error('the page has no <!-- vendors --> and <!-- /vendors --> markers');
  const sources = new Map(
    allSources().map((source) => [(require(source.routesFile) as { default: object }).default, source]),
  );
  const rows = catalogVendors()
    .toSorted((a, b) => a.name.localeCompare(b.name, 'en'))
    .map((vendor) => [
      `\`${vendor.name}\``,
      describeHosts(apisOf(vendor).flatMap(({ hosts }) => hosts.flatMap(expandChoices))),
      describeSize(apisOf(vendor)),
      describeSource(vendor, sources),
      describeQuotas(vendor.dialect),
    ]);
  const header = ['Vendor', 'Hosts', 'Size', 'Routes', 'Quota'];
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  return page.replace(TABLE, () => `\n<!-- prettier-ignore -->\n${lines.join('\n')}\n\n`);
}

function listSome(items: readonly string[]): string {
  if (items.length <= MAX_SHOWN) return items.join(', ');
  return `${items.slice(0, MAX_SHOWN - 1).join(', ')} and ${items.length - MAX_SHOWN + 1} more`;
}

function describeHosts(hosts: readonly string[]): string {
  return listSome(hosts.map((host) => `\`${host.replace(/[?#]/g, '{region}')}\``));
}

function describeSize(apis: readonly CatalogVendor[]): string {
  const services = apis.filter((api) => api.operations).map((api) => new Operations(api));
  const counts = new Map(services.map(({ service, count }) => [service, count]));
  const operations = [...counts.values()].reduce((sum, count) => sum + count, 0);
  const paths = new Set(apis.flatMap(routesOf)).size;
  return `${paths} ${paths === 1 ? 'path' : 'paths'}${operations > 0 ? `, ${operations} operations` : ''}`;
}

function describeSource(vendor: CatalogVendor, sourceOf: ReadonlyMap<object, Source>): string {
  const apis = apisOf(vendor);
  const sources = apis.flatMap(({ generated = [] }) => generated.map((file) => sourceOf.get(file)!));
  const packages = sources.flatMap((source) => Object.keys(source.packages));
  const names = [...new Set(packages.map((spec) => `\`${spec.replace(/(?<=.)@.*/, '')}\``))];
  if (apis.some(({ openAiUnder }) => openAiUnder)) names.push("OpenAI's SDK");
  if (names.length === 0) return 'written';
  return `generated from ${listSome(names)}${sources.some(({ written }) => written) ? '; partly written' : ''}`;
}

function describeQuotas(dialect: Dialect | undefined): string {
  if (dialect?.requests === undefined) return 'common forms';
  if (dialect.requests.length === 0) return '`Retry-After` only';
  return ['requests', dialect.tokens && 'tokens', dialect.bucket && 'buckets'].filter(Boolean).join(', ');
}
