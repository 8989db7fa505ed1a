import type { CatalogVendor } from '../entry';
import fromSource from './supabase.routes';

export const supabase: CatalogVendor = {
  name: 'supabase',
  generated: [fromSource],
  hosts: ['*(|.storage).supabase.co'],
  unknownRoutes: 'masked',
  otherApis: [{ hosts: ['*.functions.supabase.co'], routes: '/{function}(|/{path+})' }],
  bodies: ['graphql'],
  quotaScope: ['tenant', 'route'],
};
