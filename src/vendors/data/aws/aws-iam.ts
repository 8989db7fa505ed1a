import type { CatalogVendor } from '../../entry';
import { DOMAIN, AWS_FORM, actions } from './shared';
import fromSource from './aws-iam.routes';

export const awsIam: CatalogVendor = {
  ...AWS_FORM,
  name: 'aws-iam',
  generated: [fromSource],
  ...actions('IAM', ['iam(|-fips).amazonaws.com', `iam(|-fips).(global|us-gov|#).${DOMAIN}`]),
};
