import type { CatalogVendor } from '../../entry';
import { GOOGLE } from './shared';
import fromSource from './google-sheets.routes';

export const googleSheets: CatalogVendor = {
  ...GOOGLE,
  name: 'google-sheets',
  generated: [fromSource],
  hosts: ['sheets(|.mtls).googleapis.com'],
  reads: { template: /:(?:search|getByDataFilter|batchGetByDataFilter)$/ },
  mcpServer: { hosts: ['sheetsmcp.googleapis.com'], routes: '/mcp/v1' },
};
