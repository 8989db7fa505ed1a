import { readActions } from '../../../../scripts/vendors/aws-readers';

export default { packages: { '@aws-sdk/client-sfn@3.1184.0': readActions } };
