import type { CatalogVendor } from '../entry';

export const microsoftEntra: CatalogVendor = {
  name: 'microsoft-entra',
  hosts: [
    'login.(microsoftonline.(com|us)|microsoft.com|windows.net|chinacloudapi.cn|partner.microsoftonline.cn)',
    '?.login.microsoft.com',
    '*.ciamlogin.com',
  ],
  routes: `
      /{tenant}/oauth2(|/v2.0)/(token|authorize|devicecode|logout) /{tenant}/discovery(|/v2.0)/(keys|instance)
      /{tenant}(|/v2.0)/.well-known/openid-configuration /{tenant}(|/v2.0)/adminconsent
      /{tenant}/(userrealm/{}|openid/userinfo|saml2|federationmetadata/2007-06/federationmetadata.xml)`,
  ignoreCase: true,
  unknownRoutes: 'masked',
  dialect: { requests: [] },
  quotaScope: ['tenant'],
  requestIdHeaders: ['x-ms-request-id'],
};
