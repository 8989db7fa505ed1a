import { quotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';

export const cerebras: CatalogVendor = {
  name: 'cerebras',
  hosts: ['api.cerebras.ai'],
  routes: '/v1/tcp_warming /public/v1/models(|/{})',
  openAiUnder: ['/v1'],
  basePath: '/v1',
  dialect: {
    requests: ['minute', 'hour', 'day'].map((window) => quotaHeaders(`x-ratelimit-*-requests-${window}`)),
    tokens: ['minute', 'hour', 'day'].map((window) => quotaHeaders(`x-ratelimit-*-tokens-${window}`)),
  },
  bodies: ['openai'],
  ai: { priceList: 'cerebras' },
  quotaScope: ['credential', 'model'],
};
