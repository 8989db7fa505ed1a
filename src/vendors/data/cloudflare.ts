import { quotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './cloudflare.routes';

export const cloudflare: CatalogVendor = {
  name: 'cloudflare',
  generated: [fromSource],
  hosts: ['api.cloudflare.com'],
  routes: '/client/v4/graphql /client/v4/accounts/{}/ai/v1/(chat/completions|embeddings)',
  basePath: '/client/v4',
  dialect: { requests: ['ietf', quotaHeaders('x-ratelimit-*')] },
  bodies: ['graphql', 'openai', 'workers-ai'],
  ai: { priceList: 'cloudflare' },
  quotaScope: ['credential'],
  kindInUrl:
    /\/(?:d1\/database|kv\/namespaces|vectorize(?:\/v2)?\/indexes|r2\/buckets|queues|ai(?=\/run\/))\/(run\/[^?]+|[^/?]+)/,
  reads: { template: /\/vectorize\/.*\/(?:query|get_by_ids)$|\/bulk\/get$/ },
  requestIdHeaders: ['cf-ray'],
  webhook: { signature: ['cf-webhook-auth'] },
  mcpServer: { hosts: ['(|?.)mcp.cloudflare.com'] },
};
