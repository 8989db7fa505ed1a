import { ENVOY_TIME, quotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './cohere.routes';

export const cohere: CatalogVendor = {
  name: 'cohere',
  generated: [fromSource],
  hosts: ['api.cohere.(ai|com)'],
  routes: '/compatibility/v1/(chat/completions|embeddings)',
  dialect: {
    requests: [quotaHeaders('x-trial-endpoint-call-*')],
    serverTime: ENVOY_TIME,
    deprecation: { header: 'x-api-warning', pattern: /deprecat/i },
  },
  bodies: ['openai', 'cohere'],
  ai: { priceList: 'cohere' },
  quotaScope: ['credential', 'route'],
  requestIdHeaders: ['x-debug-trace-id'],
};
