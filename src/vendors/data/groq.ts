import { OPENAI_DIALECT } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './groq.routes';

export const groq: CatalogVendor = {
  name: 'groq',
  generated: [fromSource],
  hosts: ['api.groq.com'],
  routes: '/openai/v1/responses',
  basePath: '/openai/v1',
  dialect: { ...OPENAI_DIALECT, throttling: { status: 498 } },
  bodies: ['openai'],
  ai: { priceList: 'groq' },
  quotaScope: ['credential', 'model'],
};
