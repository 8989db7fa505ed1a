import { quotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './upstash.routes';
import upstashQstash from './upstash-qstash.routes';

export const upstash: CatalogVendor = {
  name: 'upstash',
  generated: [fromSource],
  hosts: ['*.upstash.io'],
  unknownRoutes: 'masked',
  ignoreCase: true,
  otherApis: [
    {
      hosts: ['qstash(|-eu-central-1|-us-east-1).upstash.io'],
      generated: [upstashQstash],
      writesByGet: false,
      unknownRoutes: 'masked',
      bodies: ['openai'],
    },
  ],
  dialect: {
    requests: ['burst-ratelimit-*', 'ratelimit-*', 'x-ratelimit-*-requests'].map((names) =>
      quotaHeaders(names),
    ),
  },
  bodies: ['upstash'],
  quotaScope: ['credential', 'tenant'],
  reads: {
    template:
      /^\/(?:m?get|hm?get|hgetall|exists|p?ttl|[lz]range|smembers|sismember|zscore|query(?:-data)?|fetch|range|info)(?:\/|$)/,
  },
  writesByGet: true,
  longPolls: [{ template: /^\/(?:p?subscribe|monitor)(?:\/|$)/ }],
  webhook: { signature: ['upstash-signature'] },
  mcpServer: { hosts: ['mcp.upstash.com'] },
};
