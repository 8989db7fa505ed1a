import type { CatalogVendor } from '../../entry';
import { GOOGLE, shared } from './shared';
import fromSource from './google-drive.routes';

export const googleDrive: CatalogVendor = {
  ...GOOGLE,
  name: 'google-drive',
  generated: [fromSource],
  hosts: [shared('drive')],
  routes: '/batch/drive/(v2|v3) /(download|resumable/upload)/drive/(v2|v3)/files(|/{})',
  mcpServer: { hosts: ['drivemcp.googleapis.com'], routes: '/mcp/v1' },
};
