import type { CatalogVendor } from '../entry';
import fromSource from './notion.routes';

export const notion: CatalogVendor = {
  name: 'notion',
  generated: [fromSource],
  hosts: ['api.notion.com'],
  routes: '/v1/databases/{}/query',
  basePath: '/v1',
  dialect: { throttling: { status: 529 } },
  quotaScope: ['credential'],
  webhook: { signature: ['x-notion-signature'] },
};
