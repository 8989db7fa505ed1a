import { OPENAI_DIALECT } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './openai.routes';

export const openai: CatalogVendor = {
  name: 'openai',
  generated: [fromSource],
  hosts: ['(|us.|eu.|au.|ca.|jp.|in.|sg.|kr.|gb.|ae.|mtls.|mtls-eu.)api.openai.com'],
  routes: '/v1/realtime /v1/traces/ingest',
  basePath: '/v1',
  dialect: OPENAI_DIALECT,
  bodies: ['openai'],
  ai: { priceList: 'openai' },
  quotaScope: ['credential', 'model'],
  reads: { template: /\/(?:search|input_tokens)$/ },
  mcpServer: { hosts: ['developers.openai.com/mcp'] },
};
