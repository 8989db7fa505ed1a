import type { CatalogVendor } from '../entry';
import fromSource from './sanity.routes';

export const sanity: CatalogVendor = {
  name: 'sanity',
  generated: [fromSource],
  hosts: ['(*.|)(api|apicdn).sanity.io'],
  versionPrefix: /^\/v(?:1|X|20\d\d-\d\d-\d\d)(?=\/)/,
  bodies: ['graphql'],
  quotaScope: ['tenant', 'route'],
  kindInUrl: /\/data\/(?:query|doc|mutate|actions|listen)\/([^/?]+)/,
  reads: { template: /\/data\/query\/|\/query$/ },
  longPolls: [{ template: /\/listen(?:\/:dataset)?$|\/live\/events\// }],
  webhook: { signature: ['sanity-webhook-signature'], event: 'sanity-operation' },
  mcpServer: { hosts: ['mcp.sanity.io'] },
};
