import type { CatalogVendor } from '../../entry';
import { GOOGLE } from './shared';
import fromSource from './google-auth.routes';

export const googleAuth: CatalogVendor = {
  ...GOOGLE,
  name: 'google-auth',
  generated: [fromSource],
  hosts: [
    '(oauth2|iamcredentials|sts|openidconnect)(|.mtls).googleapis.com',
    'sts.?.rep.googleapis.com',
    'www.googleapis.com/(oauth2|userinfo)',
    'accounts.google.com/(o/oauth2|.well-known)',
  ],
  routes: `
      /(token|revoke|tokeninfo|device/code|v1/(token|userinfo|introspect|oauthtoken)|v1beta/token|.well-known/openid-configuration)
      /oauth2/(v1|v2|v3|v4)/(token|certs|tokeninfo|userinfo) /o/oauth2/(token|revoke|device/code)`,
};
