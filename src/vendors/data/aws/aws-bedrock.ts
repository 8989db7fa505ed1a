import type { CatalogVendor } from '../../entry';
import { AWS, regional } from './shared';
import fromSource from './aws-bedrock.routes';

export const awsBedrock: CatalogVendor = {
  ...AWS,
  name: 'aws-bedrock',
  generated: [fromSource],
  hosts: regional('bedrock(-runtime||-agent|-agent-runtime)'),
  routes: '/anthropic/v1/messages(|/count_tokens)',
  openAiUnder: ['/openai/v1'],
  dialect: { requests: [], serverTime: { header: 'x-amzn-bedrock-invocation-latency', unit: 'ms' } },
  bodies: ['bedrock', 'openai', 'anthropic', 'aws-error'],
  ai: { provider: 'aws.bedrock', priceList: 'aws', pricesByRequest: true },
  quotaScope: ['credential', 'tenant', 'model'],
  otherApis: [
    {
      hosts: regional('bedrock-mantle'),
      routes: '/anthropic/v1/messages(|/count_tokens)',
      openAiUnder: ['/v1', '/openai/v1'],
    },
  ],
  kindInUrl: /\/(?:model|agents|knowledgebases)\/([^/?]+)/,
  reads: { template: /\/(?:retrieve|count[_-]tokens)$/ },
};
