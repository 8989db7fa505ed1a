import { quotaHeaders, RAILS_TIME } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './gitlab.routes';

export const gitlab: CatalogVendor = {
  name: 'gitlab',
  generated: [fromSource],
  hosts: ['gitlab.com'],
  basePath: '/api/v4',
  dialect: {
    requests: [quotaHeaders('ratelimit-*', 'ratelimit-reset', 'ratelimit-resettime')],
    bucket: 'ratelimit-name',
    serverTime: RAILS_TIME,
  },
  bodies: ['graphql'],
  quotaScope: ['credential', 'tenant'],
  webhook: { signature: ['x-gitlab-token', 'x-gitlab-event'], event: 'x-gitlab-event' },
  mcpServer: { hosts: ['gitlab.com/api/v4/mcp'], routes: '/api/v4/mcp' },
};
