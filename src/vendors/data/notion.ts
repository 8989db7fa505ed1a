import type { CatalogVendor } from '../entry';
import fromSource from './notion.routes';

export const notion: CatalogVendor = {
  name: 'notion',
  generated: [fromSource],
  hosts: ['api.notion.com'],
  routes: '/v1/databases/{}/query',
  basePath: '/v1',
  dialect: { throttling: { status: 529 } },
  quotaScope: ['credential'],
  kindInUrl: /\/v1\/(?:databases|data_sources)\/([^/?]+)/,
  reads: { template: /\/(?:search|query)$/ },
  requestIdHeaders: ['x-notion-request-id'],
  webhook: { signature: ['x-notion-signature'] },
  mcpServer: { hosts: ['mcp.notion.com'] },
};
