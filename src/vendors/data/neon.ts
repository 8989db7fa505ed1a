import type { CatalogVendor } from '../entry';

export const neon: CatalogVendor = {
  name: 'neon',
  hosts: ['*.?.(aws|azure).neon.tech'],
  routes: '/(sql|v1|v2) /{}/rest/v1(|/{table}|/rpc/{function})',
  unknownRoutes: 'masked',
  quotaScope: ['tenant'],
  kindInUrl: /\/rest\/v1\/((?:rpc\/)?[^/?]+)/,
  requestIdHeaders: ['neon-request-id'],
  mcpServer: { hosts: ['mcp.neon.tech'] },
};
