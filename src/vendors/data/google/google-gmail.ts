import type { CatalogVendor } from '../../entry';
import { GOOGLE, shared } from './shared';
import fromSource from './google-gmail.routes';

export const googleGmail: CatalogVendor = {
  ...GOOGLE,
  name: 'google-gmail',
  generated: [fromSource],
  hosts: ['gmail(|.mtls).googleapis.com', shared('gmail')],
  routes:
    '/batch(|/gmail/v1) /resumable/upload/gmail/v1/users/{}/(messages(|/send|/import)|drafts(|/send|/{}))',
  mcpServer: { hosts: ['gmailmcp.googleapis.com'], routes: '/mcp/v1' },
};
