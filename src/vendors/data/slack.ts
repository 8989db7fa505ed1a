import { ENVOY_TIME } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './slack.routes';

export const slack: CatalogVendor = {
  name: 'slack',
  generated: [fromSource],
  hosts: ['(|www.|api.|hooks.|files.)slack.com'],
  routes: '/(services|workflows|triggers|commands|actions|app|upload|files-pri)/{+}',
  basePath: '/api',
  dialect: { requests: [], serverTime: ENVOY_TIME },
  bodies: ['slack'],
  faults: {
    headers: ['x-slack-failure'],
    outcomes: {
      rate_limited: ['ratelimited', 'rate_limited', 'message_limit_exceeded'],
      server_error: ['internal_error', 'fatal_error', 'service_unavailable'],
    },
  },
  quotaScope: ['credential', 'route'],
  reads: {
    template:
      /\.(?:info|list\w*|history|replies|members|lookup(?:ByEmail)?|get(?!UploadURL)\w*|search|identity|test|conversations|userInfo|teamInfo|accessLogs|billableInfo)$|\/search\.\w+$/,
  },
  writesByGet: true,
  requestIdHeaders: ['x-slack-req-id'],
  webhook: { signature: ['x-slack-signature'] },
  mcpServer: { hosts: ['mcp.slack.com'] },
};
