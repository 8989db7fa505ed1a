import { quotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './contentful.routes';

export const contentful: CatalogVendor = {
  name: 'contentful',
  generated: [fromSource],
  hosts: ['(cdn|preview|api|upload|graphql)(|.eu).contentful.com'],
  dialect: {
    requests: [
      quotaHeaders('x-contentful-ratelimit-second-*', 'x-contentful-ratelimit-reset'),
      quotaHeaders('x-contentful-ratelimit-hour-*'),
    ],
  },
  quotaScope: ['credential', 'tenant', /\/spaces\/([^/?]+)/],
  kindInUrl: /[?&]content_type=([^&]+)/,
  requestIdHeaders: ['x-contentful-request-id'],
  webhook: { signature: ['x-contentful-signature', 'x-contentful-topic'], event: 'x-contentful-topic' },
  mcpServer: { hosts: ['mcp(|.eu).contentful.com'] },
};
