import type { CatalogVendor } from '../../entry';
import { FAULTS, AWS, regional } from './shared';
import fromSource from './aws-lambda.routes';

export const awsLambda: CatalogVendor = {
  ...AWS,
  name: 'aws-lambda',
  generated: [fromSource],
  hosts: regional('lambda'),
  faults: {
    headers: [...FAULTS.headers!, 'x-amz-function-error'],
    outcomes: { ...FAULTS.outcomes, server_error: ['Unhandled', 'Handled'] },
  },
  kindInUrl: /\/functions\/([^/?]+)/,
};
