import type { CatalogVendor } from '../../entry';
import { GOOGLE, VERSION, hostsOf } from './shared';
import fromSource from './google-secret-manager.routes';

export const googleSecretManager: CatalogVendor = {
  ...GOOGLE,
  name: 'google-secret-manager',
  generated: [fromSource],
  hosts: hostsOf('secretmanager'),
  versionPrefix: VERSION,
  kindInUrl: /\/secrets\/([^/?:]+)/,
  reads: { template: /Service\/(?:Access|Get|List)\w+$/ },
};
