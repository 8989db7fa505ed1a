import type { CatalogVendor } from '../entry';
import fromSource from './openrouter.routes';

export const openrouter: CatalogVendor = {
  name: 'openrouter',
  generated: [fromSource],
  hosts: ['(|eu.|us.)openrouter.ai'],
  routes: '/api/v1/(completions|auth/key|auth/keys|embeddings/models)',
  basePath: '/api/v1',
  bodies: ['openai', 'anthropic'],
  ai: { priceList: 'openrouter' },
  quotaScope: ['credential'],
  requestIdHeaders: ['x-generation-id'],
  mcpServer: { hosts: ['mcp.openrouter.ai'] },
};
