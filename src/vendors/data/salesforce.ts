import type { CatalogVendor } from '../entry';
import fromSource from './salesforce.routes';

export const salesforce: CatalogVendor = {
  name: 'salesforce',
  generated: [fromSource],
  hosts: ['(login|test|*|*.my|*.sandbox.my).salesforce.com', '*.force.com'],
  versionPrefix: /^\/services\/data\/v\d\d\.0(?=\/)/,
  dialect: {
    requests: [
      { header: 'sforce-limit-info', pattern: /(?:^|[\s,;])api-usage=(?<used>\d+)\/(?<limit>[^\s,;]+)/ },
    ],
    deprecation: { header: 'warning', pattern: /^299 / },
  },
  bodies: ['graphql'],
  quotaScope: ['tenant'],
  kindInUrl: /\/(?:sobjects|composite\/tree|apexrest)\/([^/?]+)/,
  reads: { template: /\/parameterizedSearch$/ },
  longPolls: [{ template: /^\/cometd\// }],
  requestIdHeaders: ['x-sfdc-request-id'],
  mcpServer: { hosts: ['api.salesforce.com/platform/mcp'], routes: '/platform/mcp/v1/{server+}' },
};
