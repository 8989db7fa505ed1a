import type { CatalogVendor } from '../entry';

export const segment: CatalogVendor = {
  name: 'segment',
  hosts: ['(api|oauth2).segment.io', 'events.eu1.segmentapis.com'],
  routes: '/v1(|/pixel)/(track|identify|page|screen|group|alias) /v1/(batch|import|b|t|i|p|g|a|m) /token',
  quotaScope: ['credential'],
};
