import type { CatalogVendor } from '../../entry';
import { DOMAIN, AWS, regional, actions } from './shared';
import fromSource from './aws-eventbridge.routes';

export const awsEventbridge: CatalogVendor = {
  ...AWS,
  name: 'aws-eventbridge',
  generated: [fromSource],
  ...actions('EventBridge', [...regional('events'), `*.endpoint.events.${DOMAIN}`]),
};
