import type { CatalogVendor } from '../entry';
import fromSource from './plaid.routes';

export const plaid: CatalogVendor = {
  name: 'plaid',
  generated: [fromSource],
  hosts: ['(production|sandbox|development).plaid.com'],
  webhook: { signature: ['plaid-verification'] },
};
