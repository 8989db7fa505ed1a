import { quotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';

export const linear: CatalogVendor = {
  name: 'linear',
  hosts: ['api.linear.app'],
  routes: '/graphql /oauth/(token|revoke)',
  dialect: {
    requests: [quotaHeaders('x-ratelimit-requests-*')],
    otherScopes: [
      { scope: ['credential', 'operation'], requests: [quotaHeaders('x-ratelimit-endpoint-requests-*')] },
    ],
    throttling: {
      status: 400,
      whenZero: ['requests', 'endpoint-requests', 'complexity'].map(
        (kind) => `x-ratelimit-${kind}-remaining`,
      ),
    },
  },
  bodies: ['graphql'],
  quotaScope: ['credential'],
  webhook: { signature: ['linear-signature'], event: 'linear-event' },
  mcpServer: { hosts: ['mcp.linear.app'] },
};
