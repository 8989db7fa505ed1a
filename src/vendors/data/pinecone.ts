import type { CatalogVendor } from '../entry';
import fromSource from './pinecone.routes';

export const pinecone: CatalogVendor = {
  name: 'pinecone',
  generated: [fromSource],
  hosts: [
    'api.pinecone.io',
    'login.pinecone.io/oauth',
    '*.svc(|.private).*(|.byoc).pinecone.io',
    '*-data.ke.pinecone.io',
  ],
  routes: '/(databases|databases/{}|actions/whoami|oauth/token)',
  dialect: { requests: [], serverTime: { header: 'x-pinecone-request-latency-ms', unit: 'ms' } },
  bodies: ['pinecone'],
  quotaScope: ['credential', 'tenant'],
  kindInUrl: /^([^./]+)\.svc\./,
  reads: { template: /\/(?:query|search|fetch|fetch_by_metadata|list|describe_index_stats)$/ },
  requestIdHeaders: ['x-pinecone-request-id'],
  mcpServer: { hosts: ['*-data.ke.pinecone.io/mcp'], routes: '/mcp/assistants/{}(|/sse)' },
};
