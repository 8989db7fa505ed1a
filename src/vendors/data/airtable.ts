import type { CatalogVendor } from '../entry';
import fromSource from './airtable.routes';

export const airtable: CatalogVendor = {
  name: 'airtable',
  generated: [fromSource],
  hosts: ['(api|content).airtable.com'],
  unknownRoutes: 'masked',
  quotaScope: ['credential'],
  webhook: { signature: ['x-airtable-content-mac'] },
};
