import type { CatalogVendor } from '../../entry';
import { AWS_FORM, regional, actions } from './shared';
import fromSource from './aws-ses.routes';

export const awsSes: CatalogVendor = {
  ...AWS_FORM,
  name: 'aws-ses',
  generated: [fromSource],
  ...actions('SES', [...regional('email'), '*.endpoints.email.(amazonaws.com|(global|us-gov).api.aws)']),
};
