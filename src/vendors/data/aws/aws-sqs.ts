import type { CatalogVendor } from '../../entry';
import { AWS_FORM, regional, actions } from './shared';
import fromSource from './aws-sqs.routes';

export const awsSqs: CatalogVendor = {
  ...AWS_FORM,
  name: 'aws-sqs',
  generated: [fromSource],
  ...actions('SQS', [...regional('sqs'), '(|#.)queue.amazonaws.(com|com.cn)'], '/{account}/{queue}'),
  kindInUrl: /\/\d{12}\/([^/?]+)/,
  longPolls: [{ operation: /^ReceiveMessage$/ }],
};
