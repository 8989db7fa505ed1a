import type { CatalogVendor } from '../entry';
import fromSource from './huggingface.routes';

export const huggingface: CatalogVendor = {
  name: 'huggingface',
  generated: [fromSource],
  hosts: ['(router|api-inference).huggingface.co', 'huggingface.co/api'],
  otherApis: [
    {
      hosts: ['*.?.?.endpoints.huggingface.cloud'],
      routes: '/',
      openAiUnder: ['/v1'],
      unknownRoutes: 'masked',
      kindInUrl: /^([^.]+)/,
    },
  ],
  bodies: ['openai'],
  ai: {},
  quotaScope: ['credential', 'tenant', 'model'],
  kindInUrl: /(?<!\/api)\/models\/([^?]+)/,
  mcpServer: { hosts: ['huggingface.co/mcp'] },
};
