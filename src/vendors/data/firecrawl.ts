import type { CatalogVendor } from '../entry';
import fromSource from './firecrawl.routes';

export const firecrawl: CatalogVendor = {
  name: 'firecrawl',
  generated: [fromSource],
  hosts: ['api.firecrawl.dev'],
  versionPrefix: /^\/v\d(?=\/)/,
  routes: '/crawl/(ongoing|status/{}|cancel/{}) /scrape/{}',
  bodies: ['firecrawl'],
  quotaScope: ['credential', 'route'],
  reads: { template: /\/(?:search|map)$/ },
  webhook: { signature: ['x-firecrawl-signature'] },
  mcpServer: { hosts: ['mcp.firecrawl.dev'], routes: '/v2/(mcp|mcp-oauth) /{key}(|/v2)/(mcp|sse|messages)' },
};
