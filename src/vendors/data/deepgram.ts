import type { CatalogVendor } from '../entry';
import fromSource from './deepgram.routes';

export const deepgram: CatalogVendor = {
  name: 'deepgram',
  generated: [fromSource],
  hosts: ['(api|api.eu|agent).deepgram.com'],
  routes: '/v2/(listen|speak) /v1/(agent/converse|auth/token)',
  bodies: ['ai-error'],
  quotaScope: ['credential'],
  requestIdHeaders: ['dg-request-id'],
};
