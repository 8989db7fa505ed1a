import type { CatalogVendor } from '../entry';
import fromSource from './stripe.routes';

export const stripe: CatalogVendor = {
  name: 'stripe',
  generated: [fromSource],
  hosts: ['(api|files|connect|meter-events).stripe.com'],
  routes: '/v1/files/{}/contents /v1/invoices/upcoming(|/lines)',
  dialect: {
    requests: [],
    deprecation: { header: 'stripe-notice', pattern: /deprecat/i },
    retryKey: 'idempotency-key',
  },
  quotaScope: ['credential'],
  requestIdHeaders: ['request-id'],
  webhook: { signature: ['stripe-signature'] },
  mcpServer: { hosts: ['mcp.stripe.com'] },
};
