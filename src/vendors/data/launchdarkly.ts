import { quotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './launchdarkly.routes';

export const launchdarkly: CatalogVendor = {
  name: 'launchdarkly',
  generated: [fromSource],
  hosts: [
    '(app|sdk|stream|events|clientsdk|clientstream|mobile).(|eu.)launchdarkly.com',
    '(app|sdk|stream|events).launchdarkly.us',
  ],
  dialect: {
    requests: ['global', 'route', 'auth-token'].map((scope) => {
      const own = quotaHeaders(`x-ratelimit-${scope}-*`);
      return { ...own, reset: [...own.reset, 'x-ratelimit-reset'] };
    }),
  },
  quotaScope: ['credential', 'route'],
  reads: { template: /\/search$/ },
  longPolls: [{ template: /^\/(?:all|flags|m?eval|m?ping|sdk\/stream)(?:\/|$)/ }],
  webhook: { signature: ['x-ld-signature'] },
};
