import type { CatalogVendor } from '../entry';
import fromSource from './azure-management.routes';

export const azureManagement: CatalogVendor = {
  name: 'azure-management',
  generated: [fromSource],
  hosts: ['management.(azure.com|usgovcloudapi.net|chinacloudapi.cn)'],
  unknownRoutes: 'pairs',
  dialect: {
    requests: ['subscription', 'subscription-global', 'tenant'].flatMap((scope) =>
      ['reads', 'writes', 'deletes'].map((kind) => ({
        limit: `x-ms-ratelimit-limit-${scope}-${kind}`,
        remaining: `x-ms-ratelimit-remaining-${scope}-${kind}`,
        reset: [],
      })),
    ),
  },
  // Reads and writes have a quota each.
  quotaScope: ['credential', 'route', /\/subscriptions\/([^/?]+)/i],
  requestIdHeaders: ['x-ms-request-id'],
};
