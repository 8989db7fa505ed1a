import type { CatalogVendor } from '../entry';
import fromSource from './hubspot.routes';

export const hubspot: CatalogVendor = {
  name: 'hubspot',
  generated: [fromSource],
  hosts: [
    '(api|api-eu1).hubapi.com',
    'api.hubspot.com',
    'forms(|-eu1).hubspot.com',
    'api(|-eu1).hsforms.com',
  ],
  // A version is `v3` or a date, and follows the product's name: `/crm/v3/objects`, `/crm/objects/2026-03`.
  versionPrefix: /(?<=^(?:\/[a-z_-]+){1,4})\/(?:v\d|20\d\d-\d\d(?:-beta)?)(?=\/|$)/,
  dialect: {
    requests: [
      { limit: 'x-hubspot-ratelimit-max', remaining: 'x-hubspot-ratelimit-remaining', reset: [] },
      { limit: 'x-hubspot-ratelimit-daily', remaining: 'x-hubspot-ratelimit-daily-remaining', reset: [] },
    ],
    deprecation: { header: 'x-hubspot-api-deprecated', pattern: /^(?!false$)\S/i },
  },
  bodies: ['graphql'],
  quotaScope: ['credential'],
  kindInUrl: /\/crm(?:\/v\d)?\/objects(?:\/20\d\d-\d\d(?:-beta)?)?\/([^/?]+)/,
  reads: { template: /\/(?:search|batch[/-]read)$/ },
  requestIdHeaders: ['x-hubspot-correlation-id'],
  webhook: { signature: ['x-hubspot-signature-v3', 'x-hubspot-signature'] },
  mcpServer: { hosts: ['mcp.hubspot.com'], routes: '/anthropic' },
};
