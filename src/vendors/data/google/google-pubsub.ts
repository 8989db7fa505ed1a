import type { CatalogVendor } from '../../entry';
import { GOOGLE, VERSION, hostsOf } from './shared';
import fromSource from './google-pubsub.routes';

export const googlePubsub: CatalogVendor = {
  ...GOOGLE,
  name: 'google-pubsub',
  generated: [fromSource],
  hosts: hostsOf('pubsub'),
  versionPrefix: VERSION,
  kindInUrl: /\/(?:topics|subscriptions)\/([^/?:]+)/,
  reads: { template: /^\/google\.[\w.]+\/(?:Get|List)\w+$/ },
  longPolls: [{ template: /(?::pull|\/(?:Streaming)?Pull)$/ }],
  mcpServer: { hosts: ['pubsub.googleapis.com/mcp'] },
};
