import { quotaHeaders, RAILS_TIME } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './zendesk.routes';

const ZENDESK_ENDPOINT_QUOTA =
  /^total=(?<limit>[^;]*); ?remaining=(?<remaining>[^;]*)(?:; ?resets=(?<reset>[^;]*))?/;

export const zendesk: CatalogVendor = {
  name: 'zendesk',
  generated: [fromSource],
  hosts: ['*.zendesk.com'],
  dialect: {
    requests: [
      { limit: 'x-rate-limit', remaining: 'x-rate-limit-remaining', reset: [] },
      quotaHeaders('ratelimit-*'),
      { limit: 'rate-limit', remaining: 'rate-limit-remaining', reset: ['rate-limit-reset'] },
    ],
    otherScopes: [
      {
        // Updates are limited for each ticket.
        scope: ['tenant', 'route', /\/tickets\/(\d+)/],
        requests: [
          { header: 'zendesk-ratelimit-*', pattern: ZENDESK_ENDPOINT_QUOTA },
          { header: 'zendesk-rate-limit-*', pattern: ZENDESK_ENDPOINT_QUOTA },
        ],
      },
    ],
    serverTime: RAILS_TIME,
    deprecation: { header: 'x-zendesk-api-warn', pattern: /deprecat/i },
  },
  quotaScope: ['tenant'],
  requestIdHeaders: ['x-zendesk-request-id'],
  webhook: { signature: ['x-zendesk-webhook-signature'] },
  mcpServer: { hosts: ['*.zendesk.com/api/mcp'], routes: '/api/mcp' },
};
