import type { CatalogVendor } from '../entry';
import fromSource from './svix.routes';

export const svix: CatalogVendor = {
  name: 'svix',
  generated: [fromSource],
  hosts: ['api(|.us|.eu|.ca|.au|.in).svix.com'],
  dialect: { retryCounter: 'svix-retry-count' },
  quotaScope: ['credential'],
  // Also the mark of those who send through Svix, such as Clerk and Resend.
  webhook: { signature: ['svix-signature'] },
};
