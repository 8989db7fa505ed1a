import * as data from './data';
import { traitsOf, type CatalogVendor } from './entry';
import { MCP_ROUTES, MCP_TRAITS } from './mcp';

const VENDORS: readonly CatalogVendor[] = Object.values(data);

export function catalogVendors(): readonly CatalogVendor[] {
  return VENDORS;
}

export function findCatalogVendor(name: string): CatalogVendor | undefined {
  const slug = name.toLowerCase();
  return VENDORS.find((vendor) => vendor.name === slug);
}

/** The entry, then each of its other APIs as an entry of its own. */
export function apisOf(vendor: CatalogVendor): CatalogVendor[] {
  const { name, otherApis = [] } = vendor;
  return [vendor, ...otherApis.map((api) => ({ name, ...traitsOf(vendor), ...api }))];
}

function mcpServerOf({ name, mcpServer, requestIdHeaders }: CatalogVendor): CatalogVendor[] {
  if (!mcpServer) return [];
  const { hosts, routes = '' } = mcpServer;
  return [{ name, hosts, routes: `${MCP_ROUTES} ${routes}`, requestIdHeaders, ...MCP_TRAITS }];
}

/** Every API and MCP server of the catalog, each as an entry of its own. */
export function catalogApis(): CatalogVendor[] {
  return [...VENDORS.flatMap(apisOf), ...VENDORS.flatMap(mcpServerOf)];
}
