import type { CatalogVendor } from '../../entry';
import { AWS, regional, actions } from './shared';
import fromSource from './aws-kms.routes';

export const awsKms: CatalogVendor = {
  ...AWS,
  name: 'aws-kms',
  generated: [fromSource],
  ...actions('KMS', regional('kms')),
};
