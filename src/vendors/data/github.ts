import { quotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './github.routes';

export const github: CatalogVendor = {
  name: 'github',
  generated: [fromSource],
  hosts: ['(api|uploads).github.com', '(api|uploads).*.ghe.com'],
  // Pagination links name a repository or an organization by its number.
  routes: `
      /graphql /repos/{owner}/{repo}/(tarball|zipball) /organizations/{}/(repos|members|teams)
      /repositories/{}(|/issues|/pulls|/commits|/releases|/tags|/branches|/contributors|/actions/runs)`,
  otherApis: [
    { hosts: ['raw.githubusercontent.com'], routes: '/{owner}/{repo}/{path+}' },
    {
      hosts: ['github.com/login/(oauth|device)'],
      routes: '/login/(oauth/(access_token|authorize)|device/code)',
      bodies: ['github-oauth'],
    },
  ],
  mount: /^\/api(?:\/v3|\/uploads|(?=\/graphql))(?=\/|$)/,
  dialect: {
    requests: [quotaHeaders('x-ratelimit-*')],
    bucket: 'x-ratelimit-resource',
    throttling: { status: 403, whenZero: ['x-ratelimit-remaining'] },
  },
  bodies: ['graphql'],
  quotaScope: ['credential', 'tenant'],
  requestIdHeaders: ['x-github-request-id'],
  // Not `x-hub-signature-256`, which Meta, Bitbucket and Jira send too.
  webhook: { signature: ['x-github-event', 'x-github-delivery'], event: 'x-github-event' },
  mcpServer: {
    hosts: ['api.githubcopilot.com/mcp', 'api.githubcopilot.com/.well-known', 'copilot-api.*.ghe.com/mcp'],
    routes: '/mcp(|/x/{toolset})(|/readonly)',
  },
};
