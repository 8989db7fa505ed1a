import type { CatalogVendor } from '../entry';

export const azureCosmos: CatalogVendor = {
  name: 'azure-cosmos',
  hosts: ['*.documents.azure.(com|us|cn)'],
  routes: `
      / /(dbs|offers|addresses)(|/{}) /dbs/{}/(colls|users|clientencryptionkeys)(|/{})
      /dbs/{}/colls/{}/(docs|sprocs|triggers|udfs|conflicts|pkranges)(|/{}) /dbs/{}/users/{}/permissions(|/{})
      /dbs/{}/colls/{}/(docs/{}/attachments(|/{})|operations/partitionkeydelete)`,
  unknownRoutes: 'masked',
  dialect: { requests: [], serverTime: { header: 'x-ms-request-duration-ms', unit: 'ms' } },
  quotaScope: ['tenant'],
  kindInUrl: /\/colls\/([^/?]+)/,
  requestIdHeaders: ['x-ms-activity-id'],
};
