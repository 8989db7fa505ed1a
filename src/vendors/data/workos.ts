import type { CatalogVendor } from '../entry';
import fromSource from './workos.routes';

export const workos: CatalogVendor = {
  name: 'workos',
  generated: [fromSource],
  hosts: ['api.workos.com'],
  routes: '/sso/(authorize|jwks/{}|logout) /user_management/(authorize|authorize/device|sessions/logout)',
  quotaScope: ['credential'],
  webhook: { signature: ['workos-signature'] },
  mcpServer: { hosts: ['mcp.workos.com'] },
};
