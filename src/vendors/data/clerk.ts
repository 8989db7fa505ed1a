import type { CatalogVendor } from '../entry';
import fromSource from './clerk.routes';

export const clerk: CatalogVendor = {
  name: 'clerk',
  generated: [fromSource],
  hosts: ['api.clerk.(com|dev)'],
  versionPrefix: /^\/v1(?=\/)/,
  routes: `
      /templates/{}(|/{}|/{}/(preview|revert|toggle_delivery)) /public/interstitial /organization_invitations
      /instance/(change_domain|protect|oauth_application_settings) /beta_features/(instance_settings|domain)
      /organizations/{}/invitations/pending /billing/(subscription_items|statements|statements/{}|prices)`,
  quotaScope: ['credential', 'route'],
  requestIdHeaders: ['x-clerk-trace-id', 'cf-ray'],
  mcpServer: { hosts: ['mcp.clerk.com'] },
};
