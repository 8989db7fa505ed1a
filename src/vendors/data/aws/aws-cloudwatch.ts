import type { CatalogVendor } from '../../entry';
import { AWS_FORM, regional, actions } from './shared';
import fromSource from './aws-cloudwatch.routes';
import awsCloudwatchLogs from './aws-cloudwatch-logs.routes';

export const awsCloudwatch: CatalogVendor = {
  ...AWS_FORM,
  name: 'aws-cloudwatch',
  generated: [fromSource],
  ...actions('CloudWatch', regional('monitoring'), '/v1/metrics'),
  otherApis: [
    {
      ...actions('CloudWatchLogs', regional('logs', 'stream(|ing)-logs'), '/v1/logs'),
      generated: [awsCloudwatchLogs],
    },
  ],
  longPolls: [{ operation: /^StartLiveTail$/ }],
};
