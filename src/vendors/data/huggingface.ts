import type { CatalogVendor } from '../entry';
import fromSource from './huggingface.routes';

export const huggingface: CatalogVendor = {
  name: 'huggingface',
  generated: [fromSource],
  hosts: ['(router|api-inference).huggingface.co', 'huggingface.co/api'],
  bodies: ['openai'],
  quotaScope: ['credential', 'tenant', 'model'],
  kindInUrl: /(?<!\/api)\/models\/([^?]+)/,
};
