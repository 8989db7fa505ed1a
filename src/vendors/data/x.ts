import { quotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './x.routes';

export const x: CatalogVendor = {
  name: 'x',
  generated: [fromSource],
  hosts: ['(api|upload).(twitter|x).com'],
  dialect: {
    requests: [quotaHeaders('x-rate-limit-*'), quotaHeaders('x-user-limit-24hour-*')],
    // All the users of an app share this one.
    otherScopes: [{ scope: ['route'], requests: [quotaHeaders('x-app-limit-24hour-*')] }],
    serverTime: { header: 'x-response-time', unit: 'ms' },
  },
  quotaScope: ['credential', 'route'],
  longPolls: [{ method: 'GET', template: /\/stream(?:\/lang\/\w+)?$/ }],
  requestIdHeaders: ['x-transaction-id'],
  webhook: { signature: ['x-twitter-webhooks-signature'] },
  mcpServer: { hosts: ['api.x.com/mcp'] },
};
