import type { CatalogVendor } from '../../entry';
import { GOOGLE, VERSION, hostsOf } from './shared';
import fromSource from './google-pubsub.routes';

export const googlePubsub: CatalogVendor = {
  ...GOOGLE,
  name: 'google-pubsub',
  generated: [fromSource],
  hosts: hostsOf('pubsub'),
  versionPrefix: VERSION,
};
