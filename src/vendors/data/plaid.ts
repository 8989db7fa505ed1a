import type { CatalogVendor } from '../entry';
import fromSource from './plaid.routes';

export const plaid: CatalogVendor = {
  name: 'plaid',
  generated: [fromSource],
  hosts: ['(production|sandbox|development).plaid.com'],
  reads: { template: /\/(?:get|get_by_id|list|search|sync)$/ },
  requestIdHeaders: ['plaid-request-id'],
  webhook: { signature: ['plaid-verification'] },
  mcpServer: { hosts: ['api.dashboard.plaid.com/mcp'] },
};
