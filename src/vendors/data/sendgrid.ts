import { ENVOY_TIME, quotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './sendgrid.routes';

export const sendgrid: CatalogVendor = {
  name: 'sendgrid',
  generated: [fromSource],
  hosts: ['api(|.eu).sendgrid.com'],
  dialect: { requests: [quotaHeaders('x-ratelimit-*')], serverTime: ENVOY_TIME },
  quotaScope: ['credential', 'route'],
  reads: { template: /\/contacts\/(?:search(?:\/\w+)?|batch)$/ },
  requestIdHeaders: ['x-message-id'],
  webhook: { signature: ['x-twilio-email-event-webhook-signature'] },
};
