import { quotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './auth0.routes';

export const auth0: CatalogVendor = {
  name: 'auth0',
  generated: [fromSource],
  hosts: ['*(|.us|.eu|.au|.jp|.uk|.ca).auth0.com'],
  routes: `
      /oauth/(token|revoke|device/code|par) /userinfo /.well-known/(jwks.json|openid-configuration)
      /dbconnections/(signup|change_password) /passwordless/start /mfa/(challenge|associate|authenticators)`,
  dialect: { requests: [quotaHeaders('x-ratelimit-*')] },
  quotaScope: ['tenant', 'route'],
  requestIdHeaders: ['x-auth0-requestid'],
};
