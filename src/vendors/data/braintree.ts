import { RAILS_TIME } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './braintree.routes';

export const braintree: CatalogVendor = {
  name: 'braintree',
  generated: [fromSource],
  hosts: ['api(|.sandbox).braintreegateway.com', 'payments(|.sandbox).braintree-api.com'],
  dialect: { requests: [], serverTime: RAILS_TIME },
  bodies: ['graphql'],
  reads: { template: /\/advanced_search(?:_ids)?$/ },
};
