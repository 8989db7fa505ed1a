import type { CatalogVendor } from '../entry';
import fromSource from './postmark.routes';

export const postmark: CatalogVendor = {
  name: 'postmark',
  generated: [fromSource],
  hosts: ['api.postmarkapp.com'],
};
