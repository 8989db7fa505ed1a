import { quotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './x.routes';

export const x: CatalogVendor = {
  name: 'x',
  generated: [fromSource],
  hosts: ['(api|upload).(twitter|x).com'],
  dialect: {
    requests: ['x-rate-limit-*', 'x-user-limit-24hour-*', 'x-app-limit-24hour-*'].map((names) =>
      quotaHeaders(names),
    ),
    serverTime: { header: 'x-response-time', unit: 'ms' },
  },
  quotaScope: ['credential', 'route'],
  longPolls: [{ method: 'GET', template: /\/stream(?:\/lang\/\w+)?$/ }],
  requestIdHeaders: ['x-transaction-id'],
  webhook: { signature: ['x-twitter-webhooks-signature'] },
};
