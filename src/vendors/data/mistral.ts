import { KONG_TIME, quotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './mistral.routes';

export const mistral: CatalogVendor = {
  name: 'mistral',
  generated: [fromSource],
  hosts: ['(api|api.eu|api.us|codestral).mistral.ai'],
  basePath: '/v1',
  dialect: {
    requests: ['minute', '10-second'].map((window) => quotaHeaders(`x-ratelimit-*-req-${window}`)),
    tokens: [
      ...['minute', '5-minute', 'month'].map((window) => quotaHeaders(`x-ratelimit-*-tokens-${window}`)),
      ...['minute', 'month'].map((window) => quotaHeaders(`x-ratelimitbysize-*-${window}`)),
      quotaHeaders('ratelimitbysize-*'),
    ],
    serverTime: KONG_TIME,
  },
  bodies: ['openai', 'mistral'],
  ai: { provider: 'mistral_ai', priceList: 'mistral' },
  quotaScope: ['credential', 'model'],
  longPolls: [{ method: 'GET', template: /\/workflows\/.*\/stream$/ }],
  requestIdHeaders: ['mistral-correlation-id', 'x-kong-request-id'],
};
