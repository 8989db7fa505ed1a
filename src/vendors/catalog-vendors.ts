import * as data from './data';
import { traitsOf, type CatalogVendor } from './entry';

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
