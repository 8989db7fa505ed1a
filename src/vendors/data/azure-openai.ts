import { OPENAI_DIALECT, quotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';

export const azureOpenai: CatalogVendor = {
  name: 'azure-openai',
  hosts: [
    '*.(openai|services.ai|cognitiveservices).azure.com',
    '*.openai.azure.us',
    '?.api.cognitive.microsoft.com/openai',
  ],
  routes: `
      /openai/deployments/{}/(chat/completions|completions|embeddings|images/(generations|edits))
      /openai/deployments/{}/audio/(speech|transcriptions|translations)
      /openai(|/v1)/realtime /models/(chat/completions|embeddings|images/embeddings|info)
      /anthropic/v1/messages(|/count_tokens)`,
  openAiUnder: ['/openai', '/openai/v1', '/api/projects/{}/openai', '/api/projects/{}/openai/v1'],
  basePath: '/openai',
  namesDeployments: true,
  dialect: {
    ...OPENAI_DIALECT,
    resetUnitFrom: ['requests', 'tokens'].map((kind) => ({
      ...quotaHeaders(`x-ratelimit-*-${kind}`),
      window: `x-ratelimit-renewalperiod-${kind}`,
    })),
  },
  bodies: ['openai', 'anthropic'],
  ai: { provider: 'azure.ai.openai', priceList: 'azure' },
  quotaScope: ['tenant', 'model'],
  kindInUrl: /\/deployments\/([^/?]+)/,
  requestIdHeaders: ['apim-request-id'],
};
