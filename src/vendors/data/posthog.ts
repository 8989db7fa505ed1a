import type { CatalogVendor } from '../entry';
import fromSource from './posthog.routes';

export const posthog: CatalogVendor = {
  name: 'posthog',
  generated: [fromSource],
  hosts: ['(us|eu)(|.i|-assets.i).posthog.com', 'app.posthog.com'],
  bodies: ['posthog'],
  quotaScope: ['credential', 'route'],
  reads: { template: /^\/(?:flags|decide)$|\/query$/ },
  mcpServer: { hosts: ['mcp(|-eu).posthog.com'] },
};
