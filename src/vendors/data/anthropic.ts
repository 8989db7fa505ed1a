import { ENVOY_TIME, quotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './anthropic.routes';

export const anthropic: CatalogVendor = {
  name: 'anthropic',
  generated: [fromSource],
  hosts: ['api.anthropic.com'],
  routes: '/v1/messages/batches/{}/results /v1/complete /v1/oauth/token /v1/chat/completions',
  basePath: '/v1',
  dialect: {
    throttling: { status: 529 },
    requests: [quotaHeaders('anthropic-ratelimit-requests-*')],
    tokens: [quotaHeaders('anthropic-ratelimit-tokens-*')],
    fallbackTokens: ['ratelimit-input', 'ratelimit-output', 'priority-input', 'priority-output'].map((kind) =>
      quotaHeaders(`anthropic-${kind}-tokens-*`),
    ),
    serverTime: ENVOY_TIME,
  },
  bodies: ['anthropic', 'openai'],
  ai: { priceList: 'anthropic' },
  quotaScope: ['credential', 'model'],
  reads: { template: /\/count_tokens$/ },
  longPolls: [{ method: 'GET', template: /\/(?:work\/poll|stream)$/ }],
  requestIdHeaders: ['request-id'],
};
