import { quotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './resend.routes';

export const resend: CatalogVendor = {
  name: 'resend',
  generated: [fromSource],
  hosts: ['api.resend.com'],
  routes: '/audiences(|/{})',
  dialect: { requests: [quotaHeaders('ratelimit-*')] },
  quotaScope: ['credential'],
  mcpServer: { hosts: ['mcp.resend.com'] },
};
