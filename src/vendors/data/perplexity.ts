import type { CatalogVendor } from '../entry';
import fromSource from './perplexity.routes';

export const perplexity: CatalogVendor = {
  name: 'perplexity',
  generated: [fromSource],
  hosts: ['api.perplexity.ai'],
  versionPrefix: /^\/v\d(?=\/)/,
  routes: '/(agent|sonar|async/sonar|async/sonar/{}|generate_auth_token|revoke_auth_token)',
  openAiUnder: [''],
  bodies: ['openai', 'perplexity'],
  ai: { priceList: 'perplexity' },
  quotaScope: ['credential', 'model', 'route'],
  reads: { template: /\/search$/ },
  mcpServer: { hosts: ['api.perplexity.ai/mcp'] },
};
