import type { CatalogVendor } from '../entry';
import fromSource from './firecrawl.routes';

export const firecrawl: CatalogVendor = {
  name: 'firecrawl',
  generated: [fromSource],
  hosts: ['api.firecrawl.dev'],
  versionPrefix: /^\/v\d(?=\/)/,
  routes: '/crawl/(ongoing|status/{}|cancel/{}) /scrape/{}',
  quotaScope: ['credential', 'route'],
  reads: { template: /\/(?:search|map)$/ },
  webhook: { signature: ['x-firecrawl-signature'] },
};
