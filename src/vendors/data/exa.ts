import type { CatalogVendor } from '../entry';
import fromSource from './exa.routes';

export const exa: CatalogVendor = {
  name: 'exa',
  generated: [fromSource],
  hosts: ['api.exa.ai'],
  bodies: ['openai'],
  quotaScope: ['credential', 'route'],
  webhook: { signature: ['exa-signature'] },
};
