import type { CatalogVendor } from '../entry';

export const deepseek: CatalogVendor = {
  name: 'deepseek',
  hosts: ['api.deepseek.com'],
  versionPrefix: /^\/(?:v1|beta)(?=\/)/,
  routes: '/user/balance /anthropic/v1/messages(|/count_tokens)',
  openAiUnder: [''],
  bodies: ['openai', 'anthropic'],
  ai: { priceList: 'deepseek' },
  quotaScope: ['credential'],
  requestIdHeaders: ['x-ds-trace-id'],
};
