import type { CatalogVendor } from '../../entry';
import { AWS_FORM, regional, actions } from './shared';
import fromSource from './aws-sns.routes';

export const awsSns: CatalogVendor = {
  ...AWS_FORM,
  name: 'aws-sns',
  generated: [fromSource],
  ...actions('SNS', regional('sns'), '/SimpleNotificationService-{}.pem'),
};
