import { quotaHeaders, type QuotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './launchdarkly.routes';

function quotaOf(scope: string): QuotaHeaders {
  const own = quotaHeaders(`x-ratelimit-${scope}-*`);
  return { ...own, reset: [...own.reset, 'x-ratelimit-reset'] };
}

export const launchdarkly: CatalogVendor = {
  name: 'launchdarkly',
  generated: [fromSource],
  hosts: [
    '(app|sdk|stream|events|clientsdk|clientstream|mobile).(|eu.)launchdarkly.com',
    '(app|sdk|stream|events).launchdarkly.us',
  ],
  dialect: {
    requests: [quotaOf('global'), quotaOf('auth-token')],
    otherScopes: [{ scope: ['credential', 'route'], requests: [quotaOf('route')] }],
  },
  quotaScope: ['credential'],
  reads: { template: /\/search$/ },
  longPolls: [{ template: /^\/(?:all|flags|m?eval|m?ping|sdk\/stream)(?:\/|$)/ }],
  webhook: { signature: ['x-ld-signature'] },
  mcpServer: { hosts: ['mcp.launchdarkly.com'], routes: '/mcp/(launchdarkly|fm)' },
};
