import type { CatalogVendor } from '../entry';

export const tavily: CatalogVendor = {
  name: 'tavily',
  hosts: ['api.tavily.com'],
  routes: '/(search|extract|crawl|map|usage|feedback|research|research/{})',
  quotaScope: ['credential', 'route'],
  reads: { template: /^\/(?:search|extract)$/ },
  mcpServer: { hosts: ['mcp.tavily.com'] },
};
