import type { CatalogVendor } from '../entry';

export const mixpanel: CatalogVendor = {
  name: 'mixpanel',
  hosts: ['(api|data)(|-eu|-in).mixpanel.com', '(|eu.|in.)mixpanel.com/api'],
  routes: `
      /(track|engage|groups|import|record|flags|flags/definitions|lookup-tables|lookup-tables/{})
      /api/(2.0|query)/(export|engage|insights|jql|(funnels|cohorts)(|/list)|retention(|/addiction)|stream/query)
      /api/(2.0|query)/(segmentation(|/numeric|/sum|/average)|events(|/top|/names|/properties(|/top|/values)))
      /api/app/(me|projects/{}/(annotations|schemas)(|/{}))`,
  bodies: ['mixpanel'],
  quotaScope: ['credential', 'tenant'],
  mcpServer: { hosts: ['mcp(|-eu|-in).mixpanel.com'] },
};
