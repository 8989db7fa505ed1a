import type { CatalogVendor } from '../entry';
import fromSource from './azure-key-vault.routes';

export const azureKeyVault: CatalogVendor = {
  name: 'azure-key-vault',
  generated: [fromSource],
  hosts: ['*.(vault|managedhsm).(azure.net|azure.cn|usgovcloudapi.net)'],
  unknownRoutes: 'masked',
  dialect: { requests: [] },
  quotaScope: ['tenant'],
  kindInUrl: /\/(?:secrets|keys|certificates)\/([^/?]+)/,
  requestIdHeaders: ['x-ms-request-id'],
};
