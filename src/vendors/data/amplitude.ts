import type { CatalogVendor } from '../entry';

export const amplitude: CatalogVendor = {
  name: 'amplitude',
  hosts: ['(api2|api|api.eu).amplitude.com', '(api|flag|stream|cohort-v2).lab(|.eu).amplitude.com'],
  routes: `
      /(2/httpapi|httpapi|batch|identify|groupidentify|attribution|usermap)
      /v1/(vardata|flags) /sdk/(vardata|rules|v1/flags|v2/flags|v2/vardata|stream/v1/flags|v1/cohort/{})`,
  quotaScope: ['tenant'],
  longPolls: [{ template: /^\/sdk\/stream\// }],
  mcpServer: { hosts: ['mcp(|.eu).amplitude.com'] },
};
