import type { CatalogVendor } from '../../entry';
import { GOOGLE, shared } from './shared';
import fromSource from './google-storage.routes';

export const googleStorage: CatalogVendor = {
  ...GOOGLE,
  name: 'google-storage',
  generated: [fromSource],
  hosts: ['storage(|.mtls|.?.rep).googleapis.com', shared('storage')],
  // Any other path is the XML API's.
  routes: '/download/storage/v1/b/{}/o/{} /batch/storage/v1 / /{bucket} /{bucket}/{key+}',
  otherApis: [{ hosts: ['*.storage(|.?.rep).googleapis.com'], routes: '/ /{key+}' }],
  kindInUrl: /\/storage\/v1\/b\/([^/?]+)/,
  // X-GUploader-UploadID is no request id to hand on: it lets anyone write to a resumable upload.
  mcpServer: { hosts: ['storage.googleapis.com/storage/mcp'], routes: '/storage/mcp' },
};
