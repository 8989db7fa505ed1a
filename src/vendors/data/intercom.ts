import { quotaHeaders, RAILS_TIME } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './intercom.routes';

export const intercom: CatalogVendor = {
  name: 'intercom',
  generated: [fromSource],
  hosts: ['api(|.eu|.au).intercom.io'],
  dialect: { requests: [quotaHeaders('x-ratelimit-*')], serverTime: RAILS_TIME },
  quotaScope: ['credential'],
  reads: { template: /\/(?:search|list)$/ },
  mcpServer: { hosts: ['mcp(|.eu).intercom.com'] },
};
