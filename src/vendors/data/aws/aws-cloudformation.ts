import type { CatalogVendor } from '../../entry';
import { AWS_FORM, regional, actions } from './shared';
import fromSource from './aws-cloudformation.routes';

export const awsCloudformation: CatalogVendor = {
  ...AWS_FORM,
  name: 'aws-cloudformation',
  generated: [fromSource],
  ...actions('CloudFormation', regional('cloudformation')),
};
