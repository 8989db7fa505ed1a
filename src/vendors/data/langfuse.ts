import type { CatalogVendor } from '../entry';
import fromSource from './langfuse.routes';

export const langfuse: CatalogVendor = {
  name: 'langfuse',
  generated: [fromSource],
  hosts: ['(|us.|jp.|hipaa.)cloud.langfuse.com'],
  quotaScope: ['credential', 'route'],
  kindInUrl: /\/v2\/prompts\/([^?]+)/,
  webhook: { signature: ['x-langfuse-signature'] },
  mcpServer: { hosts: ['(|us.|jp.|hipaa.)cloud.langfuse.com/api/public/mcp'], routes: '/api/public/mcp' },
};
