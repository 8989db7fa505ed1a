import type { CatalogVendor } from '../../entry';
import { AWS, regional, actions } from './shared';
import fromSource from './aws-ssm.routes';

export const awsSsm: CatalogVendor = {
  ...AWS,
  name: 'aws-ssm',
  generated: [fromSource],
  ...actions('SSM', regional('ssm')),
};
