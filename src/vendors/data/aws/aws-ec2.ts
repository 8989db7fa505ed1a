import type { CatalogVendor } from '../../entry';
import { AWS_FORM, regional, actions } from './shared';
import fromSource from './aws-ec2.routes';

export const awsEc2: CatalogVendor = {
  ...AWS_FORM,
  name: 'aws-ec2',
  generated: [fromSource],
  ...actions('EC2', [...regional('ec2'), 'ec2.amazonaws.com']),
};
