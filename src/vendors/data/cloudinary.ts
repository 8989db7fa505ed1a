import { quotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './cloudinary.routes';

export const cloudinary: CatalogVendor = {
  name: 'cloudinary',
  generated: [fromSource],
  hosts: ['api(|-eu|-ap).cloudinary.com'],
  unknownRoutes: 'masked',
  dialect: { requests: [quotaHeaders('x-featureratelimit-*')], throttling: { status: 420 } },
  bodies: ['cloudinary'],
  quotaScope: ['credential'],
  reads: { template: /\/(?:visual_)?search$/ },
  webhook: { signature: ['x-cld-signature'] },
  mcpServer: { hosts: ['?.mcp.cloudinary.com'] },
};
