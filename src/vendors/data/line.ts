import type { CatalogVendor } from '../entry';
import fromSource from './line.routes';

export const line: CatalogVendor = {
  name: 'line',
  generated: [fromSource],
  hosts: ['api(|-data).line.me'],
  quotaScope: ['credential', 'route'],
  requestIdHeaders: ['x-line-request-id'],
  webhook: { signature: ['x-line-signature'] },
};
