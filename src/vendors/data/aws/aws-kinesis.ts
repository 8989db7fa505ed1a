import type { CatalogVendor } from '../../entry';
import { DOMAIN, AWS, regional, actions } from './shared';
import fromSource from './aws-kinesis.routes';

export const awsKinesis: CatalogVendor = {
  ...AWS,
  name: 'aws-kinesis',
  generated: [fromSource],
  ...actions('Kinesis', [
    ...regional('kinesis(|-queues)'),
    ...['data', 'control'].map((plane) => `*.${plane}-kinesis(|-queues)(|-fips).#.${DOMAIN}`),
  ]),
  longPolls: [{ operation: /^SubscribeToShard$/ }],
};
