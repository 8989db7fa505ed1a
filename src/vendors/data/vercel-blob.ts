import type { CatalogVendor } from '../entry';
import fromSource from './vercel-blob.routes';

export const vercelBlob: CatalogVendor = {
  name: 'vercel-blob',
  generated: [fromSource],
  hosts: ['vercel.com/api/blob'],
  // Older SDKs put the file's name in the path.
  routes: '/api/blob(|/mpu)/{path+}',
  otherApis: [
    { hosts: ['*(|.public|.private).blob.vercel-storage.com'], routes: '/{path+}' },
    { hosts: ['blob.vercel-storage.com'], routes: '/ /(delete|mpu) (|/mpu)/{path+}' },
  ],
  quotaScope: ['credential'],
  requestIdHeaders: ['x-vercel-id'],
};
