import { quotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './together.routes';

export const together: CatalogVendor = {
  name: 'together',
  generated: [fromSource],
  hosts: ['api.together.(xyz|ai)'],
  routes: '/inference /v1/realtime',
  openAiUnder: ['/v1'],
  basePath: '/v1',
  dialect: { tokens: [quotaHeaders('x-tokenlimit-*'), quotaHeaders('x-ratelimit-*-tokens')] },
  bodies: ['openai'],
  ai: { priceList: 'together' },
  quotaScope: ['credential', 'model'],
};
