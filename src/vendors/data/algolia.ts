import type { CatalogVendor } from '../entry';
import fromSource from './algolia.routes';

export const algolia: CatalogVendor = {
  name: 'algolia',
  generated: [fromSource],
  hosts: [
    '*.(algolia.net|algolianet.com)',
    'analytics(|.us|.de).algolia.com',
    'insights(|.us|.de).algolia.io',
  ],
  quotaScope: ['credential', 'tenant'],
  kindInUrl: /\/1\/indexes\/([^*/?]+)/,
  reads: { template: /\/(?:query|queries|search|browse|\*\/objects|\*\/recommendations)$/ },
  requestIdHeaders: ['correlation-id'],
  mcpServer: { hosts: ['mcp.algolia.com'] },
};
