import type { CatalogVendor } from '../../entry';
import { GOOGLE, hostsOf, shared } from './shared';
import fromSource from './google-bigquery.routes';

export const googleBigquery: CatalogVendor = {
  ...GOOGLE,
  name: 'google-bigquery',
  generated: [fromSource],
  hosts: [...hostsOf('bigquery'), shared('bigquery')],
  kindInUrl: /\/datasets\/([^/]+\/tables\/[^/?:]+)/,
  longPolls: [{ method: 'GET', template: /\/queries\/:id$/ }],
  bodies: [...GOOGLE.bodies, 'bigquery'],
  mcpServer: { hosts: ['bigquery.googleapis.com/mcp'] },
};
