import type { CatalogVendor } from '../entry';
import fromSource from './microsoft-graph.routes';

/** The names by which Graph finds one item of a collection, as in `applications(appId='…')`. */
const GRAPH_KEYS = 'id|appId|uniqueName|userPrincipalName|deviceId|roleTemplateId|name|joinWebUrl';

export const microsoftGraph: CatalogVendor = {
  name: 'microsoft-graph',
  generated: [fromSource],
  hosts: ['graph.microsoft.(com|us)', 'dod-graph.microsoft.us', 'microsoftgraph.chinacloudapi.cn'],
  versionPrefix: /^\/(?:v1\.0|beta)(?=\/)/,
  suffix: /\/\$(?:count|ref|value)$/,
  spellings: [
    [/\/%24(?=[a-z]+$)/, '/$$'],
    [/\/graph\.(?=[a-zA-Z]+(?:\/|$))/g, '/microsoft.graph.'],
    // A key in brackets is a segment, and a function's arguments are left out.
    [new RegExp(`\\((?:(?:${GRAPH_KEYS})=)?(?:'|%27|\\d)(?:[^()]|\\([^()]*\\))*\\)(?=/|$)`, 'g'), '/0'],
    [/\((?:[^()]|\([^()]*\))*\)(?=\/|$)/g, ''],
  ],
  ignoreCase: true,
  quotaScope: ['credential'],
  reads: {
    template:
      /\/(?:search\/query|getByIds|getSchedule|findMeetingTimes|(?:get|check)Member(?:Groups|Objects))$/,
  },
  requestIdHeaders: ['request-id'],
  mcpServer: { hosts: ['mcp.svc.cloud.microsoft/enterprise'], routes: '/enterprise' },
};
