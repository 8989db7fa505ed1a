import { quotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';

export const dockerHub: CatalogVendor = {
  name: 'docker-hub',
  hosts: ['(registry-1|index|auth).docker.io', 'hub.docker.com'],
  routes: `
      /token /v2 /v2/{+}/(manifests/{}|blobs/{}|blobs/uploads|blobs/uploads/{}|tags/list|referrers/{})
      /v2/(users/login|auth/token) /v2/repositories/{}(|/{}|/{}/tags|/{}/tags/{})
      /v2/namespaces/{}/repositories(|/{}|/{}/tags|/{}/tags/{})`,
  dialect: { requests: [quotaHeaders('ratelimit-*'), quotaHeaders('x-ratelimit-*')] },
  // Tokens last minutes and cover one repository; the quota is the account's or the address's.
  quotaScope: ['tenant'],
};
