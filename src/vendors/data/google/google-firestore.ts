import type { CatalogVendor } from '../../entry';
import { GOOGLE, VERSION, hostsOf } from './shared';
import fromSource from './google-firestore.routes';

export const googleFirestore: CatalogVendor = {
  ...GOOGLE,
  name: 'google-firestore',
  generated: [fromSource],
  hosts: hostsOf('firestore'),
  versionPrefix: VERSION,
  kindInUrl: /\/documents\/([^/?:]+)/,
  reads: {
    template:
      /[:/](?:batchGet|runQuery|runAggregationQuery|listCollectionIds|(?:BatchGet|List)Documents|GetDocument)$/i,
  },
  longPolls: [{ template: /(?::listen|\/Listen|\/WaitOperation)$/ }],
  mcpServer: { hosts: ['firestore.googleapis.com/mcp'] },
};
