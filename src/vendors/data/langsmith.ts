import type { CatalogVendor } from '../entry';
import fromSource from './langsmith.routes';

export const langsmith: CatalogVendor = {
  name: 'langsmith',
  generated: [fromSource],
  hosts: ['(|eu.|aws.|apac.)api.smith.langchain.com'],
  versionPrefix: /^(?:\/api)?\/v\d(?=\/)/,
  quotaScope: ['credential', 'route'],
  reads: { template: /\/(?:runs|threads|traces)\/query$/ },
  mcpServer: { hosts: ['(|eu.)api.smith.langchain.com/mcp'] },
};
