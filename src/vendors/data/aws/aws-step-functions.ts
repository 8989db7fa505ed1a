import type { CatalogVendor } from '../../entry';
import { AWS, regional, actions } from './shared';
import fromSource from './aws-step-functions.routes';

export const awsStepFunctions: CatalogVendor = {
  ...AWS,
  name: 'aws-step-functions',
  generated: [fromSource],
  ...actions('SFN', regional('states', 'sync-states')),
  longPolls: [{ operation: /^GetActivityTask$/ }],
};
