import { OPENAI_DIALECT } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './xai.routes';

export const xai: CatalogVendor = {
  name: 'xai',
  generated: [fromSource],
  hosts: ['(|?.)api.x.ai'],
  openAiUnder: ['/v1'],
  basePath: '/v1',
  dialect: { ...OPENAI_DIALECT, serverTime: { header: 'x-metrics-e2e-ms', unit: 'ms' } },
  bodies: ['openai', 'anthropic'],
  ai: { provider: 'x_ai', priceList: 'x-ai' },
  quotaScope: ['credential', 'model'],
};
