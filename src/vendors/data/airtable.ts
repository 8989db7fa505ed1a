import type { CatalogVendor } from '../entry';
import fromSource from './airtable.routes';

export const airtable: CatalogVendor = {
  name: 'airtable',
  generated: [fromSource],
  hosts: ['(api|content).airtable.com'],
  unknownRoutes: 'masked',
  quotaScope: ['credential', /\/(app\w+)/],
  kindInUrl: /\/v0\/(?!meta\/|bases\/)[^/]+\/(?!rec\w{14}\/)([^/?]+)/,
  reads: { template: /\/listRecords$/ },
  requestIdHeaders: ['x-airtable-request-id'],
  webhook: { signature: ['x-airtable-content-mac'] },
  mcpServer: { hosts: ['mcp.airtable.com'] },
};
