import type { CatalogVendor } from '../entry';
import fromSource from './exa.routes';

export const exa: CatalogVendor = {
  name: 'exa',
  generated: [fromSource],
  hosts: ['api.exa.ai'],
  bodies: ['openai'],
  quotaScope: ['credential', 'route'],
  reads: { template: /^\/(?:search|contents|findSimilar)$/ },
  webhook: { signature: ['exa-signature'] },
  mcpServer: { hosts: ['mcp.exa.ai'] },
};
