import { readActions } from '../../../../scripts/vendors/aws-readers';

export default { packages: { '@aws-sdk/client-cloudwatch@3.1183.0': readActions } };
