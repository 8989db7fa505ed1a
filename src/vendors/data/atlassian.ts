import { quotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './atlassian.routes';

export const atlassian: CatalogVendor = {
  name: 'atlassian',
  generated: [fromSource],
  hosts: ['*.atlassian.net', '(api|auth).atlassian.com'],
  mount: /^\/ex\/(?:jira|confluence)\/[^/]+/,
  versionPrefix: /^\/rest\/api\/(?:2|3|latest)(?=\/)/,
  dialect: { requests: [quotaHeaders('x-ratelimit-*'), 'ietf'] },
  bodies: ['graphql'],
  quotaScope: ['credential', 'tenant', 'route', /^\/ex\/(\w+\/[^/?]+)/],
  reads: {
    template: /\/(?:search(?:\/jql|\/approximate-count)?|bulkfetch|(?:comment|worklog|changelog)\/list)$/,
  },
  requestIdHeaders: ['x-arequestid', 'atl-traceid'],
  webhook: { signature: ['x-atlassian-webhook-identifier'] },
  mcpServer: {
    hosts: ['mcp.atlassian.com'],
    routes: '/(v1|v2)/(mcp|sse|sse/message|authorize|token|register)',
  },
};
