import { quotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './mailgun.routes';

export const mailgun: CatalogVendor = {
  name: 'mailgun',
  generated: [fromSource],
  hosts: ['api(|.eu).mailgun.net'],
  dialect: { requests: [quotaHeaders('x-ratelimit-*')] },
  quotaScope: ['credential'],
  requestIdHeaders: ['x-mailgun-request-id'],
};
