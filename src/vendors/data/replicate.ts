import type { CatalogVendor } from '../entry';
import fromSource from './replicate.routes';

export const replicate: CatalogVendor = {
  name: 'replicate',
  generated: [fromSource],
  hosts: ['api.replicate.com'],
  basePath: '/v1',
  // Making a prediction has a lower limit than the other routes.
  quotaScope: ['credential', 'route'],
  kindInUrl: /\/v1\/(?:models|deployments)\/([^/]+\/[^/?]+)\/predictions/,
};
