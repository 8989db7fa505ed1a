import type { CatalogVendor } from '../../entry';
import { AWS_FORM, regional, actions } from './shared';
import fromSource from './aws-sts.routes';

export const awsSts: CatalogVendor = {
  ...AWS_FORM,
  name: 'aws-sts',
  generated: [fromSource],
  ...actions('STS', [...regional('sts'), 'sts.amazonaws.com']),
};
