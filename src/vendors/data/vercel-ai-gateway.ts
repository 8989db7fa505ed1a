import type { CatalogVendor } from '../entry';
import fromSource from './vercel-ai-gateway.routes';

export const vercelAiGateway: CatalogVendor = {
  name: 'vercel-ai-gateway',
  generated: [fromSource],
  hosts: ['ai-gateway.vercel.sh'],
  versionPrefix: /^\/v\d(?=\/)/,
  routes: `
      /(credits|generation|report|messages|messages/count_tokens|realtime/client-secrets) /models/{}/{}(|/endpoints)
      /ai/batch/(start|status|results|cancel)`,
  openAiUnder: [''],
  bodies: ['ai-sdk', 'openai', 'anthropic'],
  ai: {},
  quotaScope: ['credential', 'model'],
  requestIdHeaders: ['x-vercel-id'],
};
