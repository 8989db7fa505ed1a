import { quotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './sentry.routes';

export const sentry: CatalogVendor = {
  name: 'sentry',
  generated: [fromSource],
  hosts: ['(|us.|de.)sentry.io', '*(|.ingest|.ingest.us|.ingest.de).sentry.io'],
  dialect: {
    requests: [
      quotaHeaders('x-sentry-rate-limit-*'),
      { header: 'x-sentry-rate-limits', pattern: /^(?<reset>[\d.]+):/ },
    ],
  },
  quotaScope: ['credential', 'tenant', 'route'],
  webhook: { signature: ['sentry-hook-signature'], event: 'sentry-hook-resource' },
  mcpServer: { hosts: ['mcp.sentry.dev'], routes: '/mcp/{organization}(|/{project})' },
};
