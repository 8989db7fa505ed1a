import type { CatalogVendor } from '../../entry';
import { GOOGLE } from './shared';
import fromSource from './firebase.routes';

export const firebase: CatalogVendor = {
  ...GOOGLE,
  name: 'firebase',
  generated: [fromSource],
  hosts: [
    '(fcm|iid|identitytoolkit|securetoken|firebaseremoteconfig).googleapis.com',
    'www.googleapis.com/(robot|service_accounts|identitytoolkit)',
  ],
  otherApis: [
    {
      hosts: ['*.firebaseio.com', '*.?.firebasedatabase.app'],
      routes: '/ /.json /.ws /.settings/rules.json /{path+}.json /{path+}',
      kindInUrl: /^[^/]+\/([^/?]+)\//,
      longPolls: [{ method: 'GET', accept: 'text/event-stream' }],
    },
  ],
  reads: { template: /\/accounts:(?:lookup|query)$/ },
};
