import type { CatalogVendor } from '../entry';
import fromSource from './replicate.routes';

export const replicate: CatalogVendor = {
  name: 'replicate',
  generated: [fromSource],
  hosts: ['(api|stream|streaming.api).replicate.com'],
  routes: '/v1/streams/{}',
  basePath: '/v1',
  // Making a prediction has a lower limit than the other routes.
  quotaScope: ['credential', 'route'],
  kindInUrl: /\/v1\/(?:models|deployments)\/([^/]+\/[^/?]+)\/predictions/,
  mcpServer: { hosts: ['mcp.replicate.com'] },
};
