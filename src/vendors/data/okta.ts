import { quotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './okta.routes';

export const okta: CatalogVendor = {
  name: 'okta',
  generated: [fromSource],
  hosts: ['*.(okta|oktapreview|okta-emea|okta-gov).com'],
  routes: `
      /oauth2(|/{})/v1/(authorize|token|introspect|revoke|keys|userinfo|logout) /api/v1/authn /api/v1/users/me
      (|/oauth2/{})/.well-known/(openid-configuration|oauth-authorization-server)`,
  dialect: { requests: [quotaHeaders('x-rate-limit-*')], retryCounter: 'x-okta-retry-count' },
  quotaScope: ['tenant', 'route'],
  requestIdHeaders: ['x-okta-request-id'],
};
