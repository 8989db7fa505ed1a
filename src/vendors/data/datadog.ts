import { quotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './datadog.routes';

export const datadog: CatalogVendor = {
  name: 'datadog',
  generated: [fromSource],
  hosts: ['api.(|us3.|us5.|ap1.|ap2.|uk1.)datadoghq.com', 'api.datadoghq.eu', 'api.(|us2.)ddog-gov.com'],
  dialect: { requests: [quotaHeaders('x-ratelimit-*')], bucket: 'x-ratelimit-name' },
  quotaScope: ['credential', 'tenant'],
  reads: { template: /\/(?:search|aggregate|query\/(?:scalar|timeseries))$/ },
  mcpServer: {
    hosts: ['mcp.(|us3.|us5.|ap1.|ap2.)datadoghq.com', 'mcp.datadoghq.eu'],
    routes: '/v1/mcp /api/unstable/mcp-server/mcp',
  },
};
